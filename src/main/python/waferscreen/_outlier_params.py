"""The Params of the outlier screens. Defaults come from the JVM."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyspark.ml.param import Param, TypeConverters
from waferscreen._params import InputParams, _param

if TYPE_CHECKING:
    from typing_extensions import Self


class OutlierParams(InputParams):
    """Which screens run, how far they may go, and where their results go."""

    rules: Param[list[str]] = _param(
        "rules",
        "the screens to run; empty for all that the dies allow",
        TypeConverters.toListString,
    )
    budget: Param[str] = _param(
        "budget",
        "the most of a lot's screened dies that all rules may flag",
        TypeConverters.toString,
    )
    sigmas: Param[float] = _param(
        "sigmas", "a fixed limit in place of the budget", TypeConverters.toFloat
    )
    badShare: Param[float] = _param(
        "badShare",
        "the least share of fails around or under a die that flags it",
        TypeConverters.toFloat,
    )
    window: Param[int] = _param(
        "window", "the side of the square of neighbours whose fails count", TypeConverters.toInt
    )
    components: Param[int] = _param(
        "components", "how many invariant coordinates count", TypeConverters.toInt
    )
    referenceCol: Param[str] = _param(
        "referenceCol", "column that is true for the dies of earlier lots", TypeConverters.toString
    )
    scoreCol: Param[str] = _param(
        "scoreCol", "output column for the highest score over its limit", TypeConverters.toString
    )
    predictionCol: Param[str] = _param(
        "predictionCol", "output column with 1 for a flagged die, else 0", TypeConverters.toString
    )
    reasonsCol: Param[str] = _param(
        "reasonsCol", "output column that says why a die is flagged", TypeConverters.toString
    )

    def getRules(self) -> list[str]:
        return self.getOrDefault(self.rules)

    def setRules(self, value: list[str]) -> Self:
        return self._set(rules=value)

    def getBudget(self) -> str:
        return self.getOrDefault(self.budget)

    def setBudget(self, value: str) -> Self:
        return self._set(budget=value)

    def getSigmas(self) -> float:
        return self.getOrDefault(self.sigmas)

    def setSigmas(self, value: float) -> Self:
        return self._set(sigmas=value)

    def getBadShare(self) -> float:
        return self.getOrDefault(self.badShare)

    def setBadShare(self, value: float) -> Self:
        return self._set(badShare=value)

    def getWindow(self) -> int:
        return self.getOrDefault(self.window)

    def setWindow(self, value: int) -> Self:
        return self._set(window=value)

    def getComponents(self) -> int:
        return self.getOrDefault(self.components)

    def setComponents(self, value: int) -> Self:
        return self._set(components=value)

    def getReferenceCol(self) -> str:
        return self.getOrDefault(self.referenceCol)

    def setReferenceCol(self, value: str) -> Self:
        return self._set(referenceCol=value)

    def getScoreCol(self) -> str:
        return self.getOrDefault(self.scoreCol)

    def setScoreCol(self, value: str) -> Self:
        return self._set(scoreCol=value)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)
