"""The MLlib stages. Each has the name and the Params of its class in ``dev.waferscreen.ml``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote
from waferscreen import _connect, _params
from waferscreen._bases import Estimator, Model, Stage, Transformer

if TYPE_CHECKING:
    from typing_extensions import Unpack


class CicModel(Model, _params.CicModelParams):
    """A fitted model: ranges of tests (Cics) with their points, and the cutoffs that flag a die."""

    def _table(self, method: str, question: str) -> DataFrame:
        return self._ask(question) if is_remote() else cast(DataFrame, self._call_java(method))

    def _after_remote_fit(self) -> None:
        _connect.log(self.warnings())

    def cutoff(self) -> float:
        """A die is flagged from this score up. Infinity flags nothing."""
        return float(self._texts("cutoff")[0] if is_remote() else self._call_java("cutoff"))

    def warnings(self) -> list[str]:
        """What to know before trusting this model."""
        return self._texts("warnings") if is_remote() else list(self._call_java("warnings"))

    def cics(self) -> DataFrame:
        """A row per Cic: its test, interval, points, and training dies hit."""
        return self._table("cics", "cics")

    def ranking(self) -> DataFrame:
        """A row per test, ranked by how well its best range tells the classes apart (n_diff)."""
        return self._table("ranking", "ranking")

    def batchCutoffs(self) -> DataFrame:
        """A row per batch that was tuned, with its cutoff."""
        return self._table("batchCutoffs", "batch-cutoffs")

    def cutoffs(self) -> DataFrame:
        """The quality of every overall cutoff on the dies that tuned it."""
        return self._table("cutoffs", "cutoffs")

    def retune(self, dataset: DataFrame) -> CicModel:
        """A model with the same Cics, and cutoffs tuned on every labelled die of ``dataset``."""
        if is_remote():
            raise NotImplementedError(
                "Cannot retune a model through Spark Connect, whose server makes models only by"
                " fitting or loading. Save it, and run the command score with --retune."
            )
        self._transfer_params_to_java()
        return CicModel._of(self._call_java("retune", dataset))

    def toJson(self) -> str:
        """The model for scoring without Spark."""
        return self._texts("json")[0] if is_remote() else str(self._call_java("toJson"))


class CicClassifier(Estimator[CicModel], _params.CicClassifierParams):
    """The method of Olschewski's paper, for defects that pile up on one value of a test."""

    def __init__(self, **params: Unpack[_params.CicClassifierKeywords]) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CicModel:
        return CicModel._of(java_model)


class WeightedCicClassifier(Estimator[CicModel], _params.WeightedCicClassifierParams):
    """Learns ranges in the tester's units, each with its points, also for defects in tails."""

    def __init__(self, **params: Unpack[_params.WeightedCicClassifierKeywords]) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CicModel:
        return CicModel._of(java_model)


class JointCicClassifier(Estimator[CicModel], _params.JointCicClassifierParams):
    """Cics of several conditions, for defects that show only in a combination of tests."""

    def __init__(self, **params: Unpack[_params.JointCicClassifierKeywords]) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CicModel:
        return CicModel._of(java_model)


class CicSelectorModel(Model, _params.CicSelectorModelParams):
    """Gathers the selected tests in a vector."""

    def selectedTests(self) -> list[str]:
        """The selected tests, best first, which is their order in the vector."""
        return self._texts("tests") if is_remote() else list(self._call_java("selectedTests"))


class CicSelector(Estimator[CicSelectorModel], _params.CicSelectorParams):
    """Selects the fewest tests that predict nearly as well as all, for any classifier."""

    def __init__(self, **params: Unpack[_params.CicSelectorKeywords]) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CicSelectorModel:
        return CicSelectorModel._of(java_model)


class DriftScaler(Transformer, _params.DriftScalerParams):
    """Scales each test within its wafer or lot."""

    def __init__(self, **params: Unpack[_params.DriftScalerKeywords]) -> None:
        super().__init__()
        self._start(params)


class OutlierScreen(Transformer, _params.OutlierScreenParams):
    """Flags outliers among the passing dies, without labels and within one yield budget."""

    def __init__(self, **params: Unpack[_params.OutlierScreenKeywords]) -> None:
        super().__init__()
        self._start(params)


class PatternClassifier(Transformer, _params.PatternClassifierParams):
    """Gives every die the pattern of its wafer, such as scratch or edge-ring."""

    def __init__(self, **params: Unpack[_params.PatternClassifierKeywords]) -> None:
        super().__init__()
        self._start(params)


class KappaEvaluator(Stage, JavaEvaluator, _params.KappaEvaluatorParams):
    """Cohen's kappa of 0/1 predictions."""

    def __init__(self, **params: Unpack[_params.KappaEvaluatorKeywords]) -> None:
        super().__init__()
        self._start(params)

    def isLargerBetter(self) -> bool:
        return True

    def _evaluate(self, dataset: DataFrame) -> float:
        with _connect.needing_the_jar():
            return super()._evaluate(dataset)
