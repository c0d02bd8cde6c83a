"""The Params of the JVM's stages, grouped as they are there. Defaults come from the JVM."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")


def _param(name: str, doc: str, convert: Callable[[Any], T]) -> Param[T]:
    return Param(Params._dummy(), name, doc, convert)


class InputParams(Params):
    """Where the tests and the die key are."""

    inputCols: Param[list[str]] = _param(
        "inputCols", "numeric columns, one per test", TypeConverters.toListString
    )
    featuresCol: Param[str] = _param(
        "featuresCol", "vector of the tests, read unless inputCols is set", TypeConverters.toString
    )
    lotCol: Param[str] = _param(
        "lotCol", "column with the lot's name; empty for none", TypeConverters.toString
    )
    waferCol: Param[str] = _param(
        "waferCol", "column with the wafer's id; empty for none", TypeConverters.toString
    )
    xCol: Param[str] = _param(
        "xCol", "column with the die's x coordinate; empty for none", TypeConverters.toString
    )
    yCol: Param[str] = _param(
        "yCol", "column with the die's y coordinate; empty for none", TypeConverters.toString
    )

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    def setInputCols(self, value: list[str]) -> Self:
        return self._set(inputCols=value)

    def getFeaturesCol(self) -> str:
        return self.getOrDefault(self.featuresCol)

    def setFeaturesCol(self, value: str) -> Self:
        return self._set(featuresCol=value)

    def getLotCol(self) -> str:
        return self.getOrDefault(self.lotCol)

    def setLotCol(self, value: str) -> Self:
        return self._set(lotCol=value)

    def getWaferCol(self) -> str:
        return self.getOrDefault(self.waferCol)

    def setWaferCol(self, value: str) -> Self:
        return self._set(waferCol=value)

    def getXCol(self) -> str:
        return self.getOrDefault(self.xCol)

    def setXCol(self, value: str) -> Self:
        return self._set(xCol=value)

    def getYCol(self) -> str:
        return self.getOrDefault(self.yCol)

    def setYCol(self, value: str) -> Self:
        return self._set(yCol=value)


class TuneParams(InputParams):
    """What is known of each die, and how cutoffs are chosen."""

    labelCol: Param[str] = _param(
        "labelCol", "1 for defective, 0 for good, null for unknown", TypeConverters.toString
    )
    objective: Param[str] = _param(
        "objective",
        "kappa, accuracy, naive, midpoint, fixed:CUTOFF, cost:ESCAPE:OVERKILL or budget:SHARE",
        TypeConverters.toString,
    )
    batchCols: Param[list[str]] = _param(
        "batchCols", "columns whose values form the batches", TypeConverters.toListString
    )
    batchSize: Param[int] = _param(
        "batchSize", "consecutive dies in a batch; 0 for none", TypeConverters.toInt
    )
    orderCols: Param[list[str]] = _param(
        "orderCols", "columns that put a wafer's dies in test order", TypeConverters.toListString
    )
    minBatchLabels: Param[int] = _param(
        "minBatchLabels",
        "tune dies of each class that a batch needs for its own cutoff",
        TypeConverters.toInt,
    )
    pooling: Param[str] = _param(
        "pooling",
        "how much a batch's cutoff leans on the others: auto or none",
        TypeConverters.toString,
    )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    def getObjective(self) -> str:
        return self.getOrDefault(self.objective)

    def setObjective(self, value: str) -> Self:
        return self._set(objective=value)

    def getBatchCols(self) -> list[str]:
        return self.getOrDefault(self.batchCols)

    def setBatchCols(self, value: list[str]) -> Self:
        return self._set(batchCols=value)

    def getBatchSize(self) -> int:
        return self.getOrDefault(self.batchSize)

    def setBatchSize(self, value: int) -> Self:
        return self._set(batchSize=value)

    def getOrderCols(self) -> list[str]:
        return self.getOrDefault(self.orderCols)

    def setOrderCols(self, value: list[str]) -> Self:
        return self._set(orderCols=value)

    def getMinBatchLabels(self) -> int:
        return self.getOrDefault(self.minBatchLabels)

    def setMinBatchLabels(self, value: int) -> Self:
        return self._set(minBatchLabels=value)

    def getPooling(self) -> str:
        return self.getOrDefault(self.pooling)

    def setPooling(self, value: str) -> Self:
        return self._set(pooling=value)


class DriftParams(InputParams):
    """Scaling within each wafer or lot."""

    scaleWithin: Param[str] = _param(
        "scaleWithin", "scales each test within: none, wafer or lot", TypeConverters.toString
    )
    scaleBy: Param[str] = _param(
        "scaleBy", "median (with IQR / 1.35) or mean (with sd)", TypeConverters.toString
    )

    def getScaleWithin(self) -> str:
        return self.getOrDefault(self.scaleWithin)

    def setScaleWithin(self, value: str) -> Self:
        return self._set(scaleWithin=value)

    def getScaleBy(self) -> str:
        return self.getOrDefault(self.scaleBy)

    def setScaleBy(self, value: str) -> Self:
        return self._set(scaleBy=value)


class SampleParams(TuneParams, DriftParams):
    """Which dies train."""

    trainDefective: Param[str] = _param(
        "trainDefective", "defective training dies, such as 2 or 20%", TypeConverters.toString
    )
    trainGood: Param[str] = _param(
        "trainGood", "good training dies, such as 50 or 10%", TypeConverters.toString
    )
    splitCol: Param[str] = _param(
        "splitCol",
        "column of train, pattern, tune or holdout; empty to draw",
        TypeConverters.toString,
    )
    seed: Param[int] = _param("seed", "seed of the samples", TypeConverters.toInt)

    def getTrainDefective(self) -> str:
        return self.getOrDefault(self.trainDefective)

    def setTrainDefective(self, value: str) -> Self:
        return self._set(trainDefective=value)

    def getTrainGood(self) -> str:
        return self.getOrDefault(self.trainGood)

    def setTrainGood(self, value: str) -> Self:
        return self._set(trainGood=value)

    def getSplitCol(self) -> str:
        return self.getOrDefault(self.splitCol)

    def setSplitCol(self, value: str) -> Self:
        return self._set(splitCol=value)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    def setSeed(self, value: int) -> Self:
        return self._set(seed=value)


class OutputParams(Params):
    """The columns that a model adds."""

    scoreCol: Param[str] = _param(
        "scoreCol", "output column for the indicator value", TypeConverters.toString
    )
    rawPredictionCol: Param[str] = _param(
        "rawPredictionCol", "output column for the vector (-score, score)", TypeConverters.toString
    )
    predictionCol: Param[str] = _param(
        "predictionCol", "output column with 1 for a flagged die, else 0", TypeConverters.toString
    )
    probabilityCol: Param[str] = _param(
        "probabilityCol",
        "output column for the vector (1 - p, p) of a weighted model",
        TypeConverters.toString,
    )
    reasonsCol: Param[str] = _param(
        "reasonsCol",
        "output column that names the active Cics, with their points",
        TypeConverters.toString,
    )

    def getScoreCol(self) -> str:
        return self.getOrDefault(self.scoreCol)

    def setScoreCol(self, value: str) -> Self:
        return self._set(scoreCol=value)

    def getRawPredictionCol(self) -> str:
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self, value: str) -> Self:
        return self._set(rawPredictionCol=value)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    def getProbabilityCol(self) -> str:
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self, value: str) -> Self:
        return self._set(probabilityCol=value)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)


class SelectionParams(InputParams):
    """The column that a selector adds."""

    outputCol: Param[str] = _param(
        "outputCol", "output column for the vector of the selected tests", TypeConverters.toString
    )

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    def setOutputCol(self, value: str) -> Self:
        return self._set(outputCol=value)


class PaperParams(SampleParams, OutputParams):
    """The paper's method."""

    bins: Param[int] = _param("bins", "bins per histogram, at least 3", TypeConverters.toInt)
    digits: Param[int] = _param(
        "digits", "significant digits of scaled values; 0 for raw values", TypeConverters.toInt
    )
    scale: Param[str] = _param(
        "scale", "estimator of mean and sd: population, sample or brugger", TypeConverters.toString
    )
    rankBy: Param[str] = _param(
        "rankBy", "ranks the tests by count (n_diff) or by share", TypeConverters.toString
    )
    top: Param[int] = _param(
        "top", "top ranks that become Cics; unset for a tenth of the tests", TypeConverters.toInt
    )
    cics: Param[list[str]] = _param(
        "cics", "tests to use as Cics, in place of any selection", TypeConverters.toListString
    )
    minDefectiveShare: Param[float] = _param(
        "minDefectiveShare", "b+: a Cic's bin holds more of T+ than this", TypeConverters.toFloat
    )
    maxGoodShare: Param[float] = _param(
        "maxGoodShare", "b-: a Cic's bin holds less of T- than this", TypeConverters.toFloat
    )
    indicator: Param[str] = _param("indicator", "count, qmax or qmin", TypeConverters.toString)
    trainPatterns: Param[str] = _param(
        "trainPatterns",
        "defective dies for reference patterns, such as 10%",
        TypeConverters.toString,
    )

    def getBins(self) -> int:
        return self.getOrDefault(self.bins)

    def setBins(self, value: int) -> Self:
        return self._set(bins=value)

    def getDigits(self) -> int:
        return self.getOrDefault(self.digits)

    def setDigits(self, value: int) -> Self:
        return self._set(digits=value)

    def getScale(self) -> str:
        return self.getOrDefault(self.scale)

    def setScale(self, value: str) -> Self:
        return self._set(scale=value)

    def getRankBy(self) -> str:
        return self.getOrDefault(self.rankBy)

    def setRankBy(self, value: str) -> Self:
        return self._set(rankBy=value)

    def getTop(self) -> int:
        return self.getOrDefault(self.top)

    def setTop(self, value: int) -> Self:
        return self._set(top=value)

    def getCics(self) -> list[str]:
        return self.getOrDefault(self.cics)

    def setCics(self, value: list[str]) -> Self:
        return self._set(cics=value)

    def getMinDefectiveShare(self) -> float:
        return self.getOrDefault(self.minDefectiveShare)

    def setMinDefectiveShare(self, value: float) -> Self:
        return self._set(minDefectiveShare=value)

    def getMaxGoodShare(self) -> float:
        return self.getOrDefault(self.maxGoodShare)

    def setMaxGoodShare(self, value: float) -> Self:
        return self._set(maxGoodShare=value)

    def getIndicator(self) -> str:
        return self.getOrDefault(self.indicator)

    def setIndicator(self, value: str) -> Self:
        return self._set(indicator=value)

    def getTrainPatterns(self) -> str:
        return self.getOrDefault(self.trainPatterns)

    def setTrainPatterns(self, value: str) -> Self:
        return self._set(trainPatterns=value)


class WeightedParams(SampleParams, OutputParams):
    """The weighted method."""

    maxCics: Param[int] = _param("maxCics", "the most Cics in the model", TypeConverters.toInt)
    maxTests: Param[int] = _param(
        "maxTests", "the most distinct tests that the Cics read", TypeConverters.toInt
    )

    def getMaxCics(self) -> int:
        return self.getOrDefault(self.maxCics)

    def setMaxCics(self, value: int) -> Self:
        return self._set(maxCics=value)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)


class JointParams(WeightedParams):
    """The joint method."""

    usePlaces: Param[bool] = _param(
        "usePlaces",
        "whether Cics may read a die's place and its neighbours",
        TypeConverters.toBoolean,
    )

    def getUsePlaces(self) -> bool:
        return self.getOrDefault(self.usePlaces)

    def setUsePlaces(self, value: bool) -> Self:
        return self._set(usePlaces=value)


class SelectorParams(SampleParams, SelectionParams):
    """How tests are selected."""

    method: Param[str] = _param("method", "paper, weighted, joint or auto", TypeConverters.toString)
    tolerance: Param[float] = _param(
        "tolerance", "the kappa that fewer tests may cost", TypeConverters.toFloat
    )
    maxTests: Param[int] = _param(
        "maxTests",
        "keeps the best tests up to this number; unset to go by the tolerance",
        TypeConverters.toInt,
    )

    def getMethod(self) -> str:
        return self.getOrDefault(self.method)

    def setMethod(self, value: str) -> Self:
        return self._set(method=value)

    def getTolerance(self) -> float:
        return self.getOrDefault(self.tolerance)

    def setTolerance(self, value: float) -> Self:
        return self._set(tolerance=value)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)


class ScalerParams(DriftParams):
    """Where scaled tests go."""

    outputCols: Param[list[str]] = _param(
        "outputCols",
        "a new column for each input; empty to replace the inputs",
        TypeConverters.toListString,
    )

    def getOutputCols(self) -> list[str]:
        return self.getOrDefault(self.outputCols)

    def setOutputCols(self, value: list[str]) -> Self:
        return self._set(outputCols=value)


class KappaParams(Params):
    """The columns that are compared."""

    labelCol: Param[str] = _param(
        "labelCol", "1 for defective, 0 for good, null for unknown", TypeConverters.toString
    )
    predictionCol: Param[str] = _param(
        "predictionCol", "1 for a flagged die, else 0", TypeConverters.toString
    )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)
