"""The stages' Params. PythonParamsTest writes this file from the Java ones: do not edit it."""

# ruff: noqa: E501, RUF012
# fmt: off
from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from pyspark.ml.param import Param, Params, TypeConverters

if TYPE_CHECKING:
    from typing_extensions import Self


class KeyParams(Params):
    lotCol: Param[str] = Param(Params._dummy(), "lotCol", "column with the lot's name; empty for none", TypeConverters.toString)

    def getLotCol(self) -> str:
        return self.getOrDefault(self.lotCol)

    def setLotCol(self, value: str) -> Self:
        return self._set(lotCol=value)

    waferCol: Param[str] = Param(Params._dummy(), "waferCol", "column with the wafer's id; empty for none", TypeConverters.toString)

    def getWaferCol(self) -> str:
        return self.getOrDefault(self.waferCol)

    def setWaferCol(self, value: str) -> Self:
        return self._set(waferCol=value)

    xCol: Param[str] = Param(Params._dummy(), "xCol", "column with the die's x coordinate; empty for none", TypeConverters.toString)

    def getXCol(self) -> str:
        return self.getOrDefault(self.xCol)

    def setXCol(self, value: str) -> Self:
        return self._set(xCol=value)

    yCol: Param[str] = Param(Params._dummy(), "yCol", "column with the die's y coordinate; empty for none", TypeConverters.toString)

    def getYCol(self) -> str:
        return self.getOrDefault(self.yCol)

    def setYCol(self, value: str) -> Self:
        return self._set(yCol=value)


class InputParams(KeyParams):
    featuresCol: Param[str] = Param(Params._dummy(), "featuresCol", "vector of the tests, read unless inputCols is set", TypeConverters.toString)

    def getFeaturesCol(self) -> str:
        return self.getOrDefault(self.featuresCol)

    def setFeaturesCol(self, value: str) -> Self:
        return self._set(featuresCol=value)

    inputCols: Param[list[str]] = Param(Params._dummy(), "inputCols", "numeric columns, one per test", TypeConverters.toListString)

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    def setInputCols(self, value: list[str]) -> Self:
        return self._set(inputCols=value)


class TuneParams(InputParams):
    batchCols: Param[list[str]] = Param(Params._dummy(), "batchCols", "columns whose values form the batches", TypeConverters.toListString)

    def getBatchCols(self) -> list[str]:
        return self.getOrDefault(self.batchCols)

    def setBatchCols(self, value: list[str]) -> Self:
        return self._set(batchCols=value)

    batchSize: Param[int] = Param(Params._dummy(), "batchSize", "consecutive dies in a batch; 0 for none", TypeConverters.toInt)

    def getBatchSize(self) -> int:
        return self.getOrDefault(self.batchSize)

    def setBatchSize(self, value: int) -> Self:
        return self._set(batchSize=value)

    labelCol: Param[str] = Param(Params._dummy(), "labelCol", "1 for defective, 0 for good, null for unknown", TypeConverters.toString)

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    minBatchLabels: Param[int] = Param(Params._dummy(), "minBatchLabels", "tune dies of each class that a batch needs for its own cutoff", TypeConverters.toInt)

    def getMinBatchLabels(self) -> int:
        return self.getOrDefault(self.minBatchLabels)

    def setMinBatchLabels(self, value: int) -> Self:
        return self._set(minBatchLabels=value)

    objective: Param[str] = Param(Params._dummy(), "objective", "kappa, accuracy, naive, midpoint, fixed:CUTOFF, cost:ESCAPE:OVERKILL or budget:SHARE", TypeConverters.toString)

    def getObjective(self) -> str:
        return self.getOrDefault(self.objective)

    def setObjective(self, value: str) -> Self:
        return self._set(objective=value)

    orderCols: Param[list[str]] = Param(Params._dummy(), "orderCols", "columns that put a wafer's dies in test order", TypeConverters.toListString)

    def getOrderCols(self) -> list[str]:
        return self.getOrDefault(self.orderCols)

    def setOrderCols(self, value: list[str]) -> Self:
        return self._set(orderCols=value)

    pooling: Param[str] = Param(Params._dummy(), "pooling", "how much a batch's cutoff leans on the others: auto or none", TypeConverters.toString)

    def getPooling(self) -> str:
        return self.getOrDefault(self.pooling)

    def setPooling(self, value: str) -> Self:
        return self._set(pooling=value)


class DriftParams(InputParams):
    scaleBy: Param[str] = Param(Params._dummy(), "scaleBy", "median (with IQR / 1.35) or mean (with sd)", TypeConverters.toString)

    def getScaleBy(self) -> str:
        return self.getOrDefault(self.scaleBy)

    def setScaleBy(self, value: str) -> Self:
        return self._set(scaleBy=value)

    scaleWithin: Param[str] = Param(Params._dummy(), "scaleWithin", "scales each test within: none, wafer or lot", TypeConverters.toString)

    def getScaleWithin(self) -> str:
        return self.getOrDefault(self.scaleWithin)

    def setScaleWithin(self, value: str) -> Self:
        return self._set(scaleWithin=value)


class SampleParams(TuneParams, DriftParams):
    seed: Param[int] = Param(Params._dummy(), "seed", "seed of the samples", TypeConverters.toInt)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    def setSeed(self, value: int) -> Self:
        return self._set(seed=value)

    splitCol: Param[str] = Param(Params._dummy(), "splitCol", "column of train, pattern, tune or holdout; empty to draw", TypeConverters.toString)

    def getSplitCol(self) -> str:
        return self.getOrDefault(self.splitCol)

    def setSplitCol(self, value: str) -> Self:
        return self._set(splitCol=value)

    trainDefective: Param[str] = Param(Params._dummy(), "trainDefective", "defective training dies, such as 2 or 20%", TypeConverters.toString)

    def getTrainDefective(self) -> str:
        return self.getOrDefault(self.trainDefective)

    def setTrainDefective(self, value: str) -> Self:
        return self._set(trainDefective=value)

    trainGood: Param[str] = Param(Params._dummy(), "trainGood", "good training dies, such as 50 or 10%", TypeConverters.toString)

    def getTrainGood(self) -> str:
        return self.getOrDefault(self.trainGood)

    def setTrainGood(self, value: str) -> Self:
        return self._set(trainGood=value)


class OutputParams(Params):
    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "output column with 1 for a flagged die, else 0", TypeConverters.toString)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    probabilityCol: Param[str] = Param(Params._dummy(), "probabilityCol", "output column for the vector (1 - p, p) of a weighted model", TypeConverters.toString)

    def getProbabilityCol(self) -> str:
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self, value: str) -> Self:
        return self._set(probabilityCol=value)

    rawPredictionCol: Param[str] = Param(Params._dummy(), "rawPredictionCol", "output column for the vector (-score, score)", TypeConverters.toString)

    def getRawPredictionCol(self) -> str:
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self, value: str) -> Self:
        return self._set(rawPredictionCol=value)

    reasonsCol: Param[str] = Param(Params._dummy(), "reasonsCol", "output column that names the active Cics, with their points", TypeConverters.toString)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)

    scoreCol: Param[str] = Param(Params._dummy(), "scoreCol", "output column for the indicator value", TypeConverters.toString)

    def getScoreCol(self) -> str:
        return self.getOrDefault(self.scoreCol)

    def setScoreCol(self, value: str) -> Self:
        return self._set(scoreCol=value)


class CicClassifierParams(SampleParams, OutputParams):
    _defaults = {
        "batchCols": [],
        "batchSize": 0,
        "bins": 1000,
        "cics": [],
        "digits": 3,
        "featuresCol": "features",
        "indicator": "count",
        "labelCol": "label",
        "lotCol": "lot",
        "minBatchLabels": 1,
        "objective": "kappa",
        "orderCols": [],
        "pooling": "none",
        "predictionCol": "prediction",
        "probabilityCol": "probability",
        "rankBy": "count",
        "rawPredictionCol": "rawPrediction",
        "reasonsCol": "",
        "scale": "population",
        "scaleBy": "median",
        "scaleWithin": "none",
        "scoreCol": "score",
        "seed": 1,
        "splitCol": "",
        "trainDefective": "50%",
        "trainGood": "10%",
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    bins: Param[int] = Param(Params._dummy(), "bins", "bins per histogram, at least 3", TypeConverters.toInt)

    def getBins(self) -> int:
        return self.getOrDefault(self.bins)

    def setBins(self, value: int) -> Self:
        return self._set(bins=value)

    cics: Param[list[str]] = Param(Params._dummy(), "cics", "tests to use as Cics, in place of any selection", TypeConverters.toListString)

    def getCics(self) -> list[str]:
        return self.getOrDefault(self.cics)

    def setCics(self, value: list[str]) -> Self:
        return self._set(cics=value)

    digits: Param[int] = Param(Params._dummy(), "digits", "significant digits of scaled values; 0 for raw values", TypeConverters.toInt)

    def getDigits(self) -> int:
        return self.getOrDefault(self.digits)

    def setDigits(self, value: int) -> Self:
        return self._set(digits=value)

    indicator: Param[str] = Param(Params._dummy(), "indicator", "count, qmax or qmin", TypeConverters.toString)

    def getIndicator(self) -> str:
        return self.getOrDefault(self.indicator)

    def setIndicator(self, value: str) -> Self:
        return self._set(indicator=value)

    maxGoodShare: Param[float] = Param(Params._dummy(), "maxGoodShare", "b-: a Cic's bin holds less of T- than this", TypeConverters.toFloat)

    def getMaxGoodShare(self) -> float:
        return self.getOrDefault(self.maxGoodShare)

    def setMaxGoodShare(self, value: float) -> Self:
        return self._set(maxGoodShare=value)

    minDefectiveShare: Param[float] = Param(Params._dummy(), "minDefectiveShare", "b+: a Cic's bin holds more of T+ than this", TypeConverters.toFloat)

    def getMinDefectiveShare(self) -> float:
        return self.getOrDefault(self.minDefectiveShare)

    def setMinDefectiveShare(self, value: float) -> Self:
        return self._set(minDefectiveShare=value)

    rankBy: Param[str] = Param(Params._dummy(), "rankBy", "ranks the tests by count (n_diff) or by share", TypeConverters.toString)

    def getRankBy(self) -> str:
        return self.getOrDefault(self.rankBy)

    def setRankBy(self, value: str) -> Self:
        return self._set(rankBy=value)

    scale: Param[str] = Param(Params._dummy(), "scale", "estimator of mean and sd: population, sample or brugger", TypeConverters.toString)

    def getScale(self) -> str:
        return self.getOrDefault(self.scale)

    def setScale(self, value: str) -> Self:
        return self._set(scale=value)

    top: Param[int] = Param(Params._dummy(), "top", "top ranks that become Cics; unset for a tenth of the tests", TypeConverters.toInt)

    def getTop(self) -> int:
        return self.getOrDefault(self.top)

    def setTop(self, value: int) -> Self:
        return self._set(top=value)

    trainPatterns: Param[str] = Param(Params._dummy(), "trainPatterns", "defective dies for reference patterns, such as 10%", TypeConverters.toString)

    def getTrainPatterns(self) -> str:
        return self.getOrDefault(self.trainPatterns)

    def setTrainPatterns(self, value: str) -> Self:
        return self._set(trainPatterns=value)


class CicClassifierKeywords(TypedDict, total=False):
    batchCols: list[str]
    batchSize: int
    bins: int
    cics: list[str]
    digits: int
    featuresCol: str
    indicator: str
    inputCols: list[str]
    labelCol: str
    lotCol: str
    maxGoodShare: float
    minBatchLabels: int
    minDefectiveShare: float
    objective: str
    orderCols: list[str]
    pooling: str
    predictionCol: str
    probabilityCol: str
    rankBy: str
    rawPredictionCol: str
    reasonsCol: str
    scale: str
    scaleBy: str
    scaleWithin: str
    scoreCol: str
    seed: int
    splitCol: str
    top: int
    trainDefective: str
    trainGood: str
    trainPatterns: str
    waferCol: str
    xCol: str
    yCol: str


class SelectorParams(InputParams):
    outputCol: Param[str] = Param(Params._dummy(), "outputCol", "output column for the vector of the selected tests", TypeConverters.toString)

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    def setOutputCol(self, value: str) -> Self:
        return self._set(outputCol=value)


class CicSelectorParams(SampleParams, SelectorParams):
    _defaults = {
        "batchCols": [],
        "batchSize": 0,
        "featuresCol": "features",
        "labelCol": "label",
        "lotCol": "lot",
        "method": "auto",
        "minBatchLabels": 1,
        "objective": "kappa",
        "orderCols": [],
        "outputCol": "selectedFeatures",
        "pooling": "auto",
        "scaleBy": "median",
        "scaleWithin": "none",
        "seed": 1,
        "splitCol": "",
        "tolerance": 0.02,
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "keeps the best tests up to this number; unset to go by the tolerance", TypeConverters.toInt)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)

    method: Param[str] = Param(Params._dummy(), "method", "paper, weighted, joint or auto", TypeConverters.toString)

    def getMethod(self) -> str:
        return self.getOrDefault(self.method)

    def setMethod(self, value: str) -> Self:
        return self._set(method=value)

    tolerance: Param[float] = Param(Params._dummy(), "tolerance", "the kappa that fewer tests may cost", TypeConverters.toFloat)

    def getTolerance(self) -> float:
        return self.getOrDefault(self.tolerance)

    def setTolerance(self, value: float) -> Self:
        return self._set(tolerance=value)


class CicSelectorKeywords(TypedDict, total=False):
    batchCols: list[str]
    batchSize: int
    featuresCol: str
    inputCols: list[str]
    labelCol: str
    lotCol: str
    maxTests: int
    method: str
    minBatchLabels: int
    objective: str
    orderCols: list[str]
    outputCol: str
    pooling: str
    scaleBy: str
    scaleWithin: str
    seed: int
    splitCol: str
    tolerance: float
    trainDefective: str
    trainGood: str
    waferCol: str
    xCol: str
    yCol: str


class JointCicClassifierParams(SampleParams, OutputParams):
    _defaults = {
        "batchCols": [],
        "batchSize": 0,
        "featuresCol": "features",
        "labelCol": "label",
        "lotCol": "lot",
        "maxCics": 300,
        "maxTests": 64,
        "minBatchLabels": 1,
        "objective": "kappa",
        "orderCols": [],
        "pooling": "auto",
        "predictionCol": "prediction",
        "probabilityCol": "probability",
        "rawPredictionCol": "rawPrediction",
        "reasonsCol": "",
        "scaleBy": "median",
        "scaleWithin": "none",
        "scoreCol": "score",
        "seed": 1,
        "splitCol": "",
        "usePlaces": True,
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    maxCics: Param[int] = Param(Params._dummy(), "maxCics", "the most Cics in the model", TypeConverters.toInt)

    def getMaxCics(self) -> int:
        return self.getOrDefault(self.maxCics)

    def setMaxCics(self, value: int) -> Self:
        return self._set(maxCics=value)

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "the most distinct tests that the Cics read", TypeConverters.toInt)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)

    usePlaces: Param[bool] = Param(Params._dummy(), "usePlaces", "whether Cics may read a die's place and its neighbours", TypeConverters.toBoolean)

    def getUsePlaces(self) -> bool:
        return self.getOrDefault(self.usePlaces)

    def setUsePlaces(self, value: bool) -> Self:
        return self._set(usePlaces=value)


class JointCicClassifierKeywords(TypedDict, total=False):
    batchCols: list[str]
    batchSize: int
    featuresCol: str
    inputCols: list[str]
    labelCol: str
    lotCol: str
    maxCics: int
    maxTests: int
    minBatchLabels: int
    objective: str
    orderCols: list[str]
    pooling: str
    predictionCol: str
    probabilityCol: str
    rawPredictionCol: str
    reasonsCol: str
    scaleBy: str
    scaleWithin: str
    scoreCol: str
    seed: int
    splitCol: str
    trainDefective: str
    trainGood: str
    usePlaces: bool
    waferCol: str
    xCol: str
    yCol: str


class WeightedCicClassifierParams(SampleParams, OutputParams):
    _defaults = {
        "batchCols": [],
        "batchSize": 0,
        "featuresCol": "features",
        "labelCol": "label",
        "lotCol": "lot",
        "maxCics": 100,
        "maxTests": 1000,
        "minBatchLabels": 1,
        "objective": "kappa",
        "orderCols": [],
        "pooling": "auto",
        "predictionCol": "prediction",
        "probabilityCol": "probability",
        "rawPredictionCol": "rawPrediction",
        "reasonsCol": "",
        "scaleBy": "median",
        "scaleWithin": "none",
        "scoreCol": "score",
        "seed": 1,
        "splitCol": "",
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    maxCics: Param[int] = Param(Params._dummy(), "maxCics", "the most Cics in the model", TypeConverters.toInt)

    def getMaxCics(self) -> int:
        return self.getOrDefault(self.maxCics)

    def setMaxCics(self, value: int) -> Self:
        return self._set(maxCics=value)

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "the most distinct tests that the Cics read", TypeConverters.toInt)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)


class WeightedCicClassifierKeywords(TypedDict, total=False):
    batchCols: list[str]
    batchSize: int
    featuresCol: str
    inputCols: list[str]
    labelCol: str
    lotCol: str
    maxCics: int
    maxTests: int
    minBatchLabels: int
    objective: str
    orderCols: list[str]
    pooling: str
    predictionCol: str
    probabilityCol: str
    rawPredictionCol: str
    reasonsCol: str
    scaleBy: str
    scaleWithin: str
    scoreCol: str
    seed: int
    splitCol: str
    trainDefective: str
    trainGood: str
    waferCol: str
    xCol: str
    yCol: str


class DriftScalerParams(DriftParams):
    _defaults = {
        "featuresCol": "features",
        "lotCol": "lot",
        "outputCols": [],
        "scaleBy": "median",
        "scaleWithin": "wafer",
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    outputCols: Param[list[str]] = Param(Params._dummy(), "outputCols", "a new column for each input; empty to replace the inputs", TypeConverters.toListString)

    def getOutputCols(self) -> list[str]:
        return self.getOrDefault(self.outputCols)

    def setOutputCols(self, value: list[str]) -> Self:
        return self._set(outputCols=value)


class DriftScalerKeywords(TypedDict, total=False):
    featuresCol: str
    inputCols: list[str]
    lotCol: str
    outputCols: list[str]
    scaleBy: str
    scaleWithin: str
    waferCol: str
    xCol: str
    yCol: str


class OutlierScreenParams(InputParams):
    _defaults = {
        "badShare": 0.5,
        "budget": "1%",
        "components": 3,
        "featuresCol": "features",
        "lotCol": "lot",
        "predictionCol": "prediction",
        "reasonsCol": "reasons",
        "referenceCol": "",
        "rules": [],
        "scoreCol": "score",
        "waferCol": "wafer",
        "window": 3,
        "xCol": "x",
        "yCol": "y",
    }

    badShare: Param[float] = Param(Params._dummy(), "badShare", "the least share of fails around or under a die that flags it", TypeConverters.toFloat)

    def getBadShare(self) -> float:
        return self.getOrDefault(self.badShare)

    def setBadShare(self, value: float) -> Self:
        return self._set(badShare=value)

    budget: Param[str] = Param(Params._dummy(), "budget", "the most of a lot's screened dies that all rules may flag", TypeConverters.toString)

    def getBudget(self) -> str:
        return self.getOrDefault(self.budget)

    def setBudget(self, value: str) -> Self:
        return self._set(budget=value)

    components: Param[int] = Param(Params._dummy(), "components", "how many invariant coordinates count", TypeConverters.toInt)

    def getComponents(self) -> int:
        return self.getOrDefault(self.components)

    def setComponents(self, value: int) -> Self:
        return self._set(components=value)

    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "output column with 1 for a flagged die, else 0", TypeConverters.toString)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    reasonsCol: Param[str] = Param(Params._dummy(), "reasonsCol", "output column that says why a die is flagged", TypeConverters.toString)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)

    referenceCol: Param[str] = Param(Params._dummy(), "referenceCol", "column that is true for the dies of earlier lots", TypeConverters.toString)

    def getReferenceCol(self) -> str:
        return self.getOrDefault(self.referenceCol)

    def setReferenceCol(self, value: str) -> Self:
        return self._set(referenceCol=value)

    rules: Param[list[str]] = Param(Params._dummy(), "rules", "the screens to run; empty for all that the dies allow", TypeConverters.toListString)

    def getRules(self) -> list[str]:
        return self.getOrDefault(self.rules)

    def setRules(self, value: list[str]) -> Self:
        return self._set(rules=value)

    scoreCol: Param[str] = Param(Params._dummy(), "scoreCol", "output column for the highest score over its limit", TypeConverters.toString)

    def getScoreCol(self) -> str:
        return self.getOrDefault(self.scoreCol)

    def setScoreCol(self, value: str) -> Self:
        return self._set(scoreCol=value)

    sigmas: Param[float] = Param(Params._dummy(), "sigmas", "a fixed limit in place of the budget", TypeConverters.toFloat)

    def getSigmas(self) -> float:
        return self.getOrDefault(self.sigmas)

    def setSigmas(self, value: float) -> Self:
        return self._set(sigmas=value)

    window: Param[int] = Param(Params._dummy(), "window", "the side of the square of neighbours whose fails count", TypeConverters.toInt)

    def getWindow(self) -> int:
        return self.getOrDefault(self.window)

    def setWindow(self, value: int) -> Self:
        return self._set(window=value)


class OutlierScreenKeywords(TypedDict, total=False):
    badShare: float
    budget: str
    components: int
    featuresCol: str
    inputCols: list[str]
    lotCol: str
    predictionCol: str
    reasonsCol: str
    referenceCol: str
    rules: list[str]
    scoreCol: str
    sigmas: float
    waferCol: str
    window: int
    xCol: str
    yCol: str


class PatternClassifierParams(KeyParams):
    _defaults = {
        "lotCol": "lot",
        "outputCol": "pattern",
        "waferCol": "wafer",
        "xCol": "x",
        "yCol": "y",
    }

    outputCol: Param[str] = Param(Params._dummy(), "outputCol", "output column for the pattern of the die's wafer", TypeConverters.toString)

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    def setOutputCol(self, value: str) -> Self:
        return self._set(outputCol=value)


class PatternClassifierKeywords(TypedDict, total=False):
    lotCol: str
    outputCol: str
    waferCol: str
    xCol: str
    yCol: str


class KappaEvaluatorParams(Params):
    _defaults = {
        "labelCol": "label",
        "predictionCol": "prediction",
    }

    labelCol: Param[str] = Param(Params._dummy(), "labelCol", "1 for defective, 0 for good, null for unknown", TypeConverters.toString)

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "1 for a flagged die, else 0", TypeConverters.toString)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)


class KappaEvaluatorKeywords(TypedDict, total=False):
    labelCol: str
    predictionCol: str


class CicModelParams(TuneParams, OutputParams):
    pass


class CicSelectorModelParams(SelectorParams):
    pass
