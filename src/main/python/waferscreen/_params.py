"""The stages' Params. PythonParamsTest writes this file from the Java ones: do not edit it."""

# ruff: noqa: E501, RUF012
# fmt: off
from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from pyspark.ml.param import Param, Params, TypeConverters

if TYPE_CHECKING:
    from typing_extensions import Self


class KeyParams(Params):
    lotCol: Param[str] = Param(Params._dummy(), "lotCol", "The column that holds each die's lot. The default column may be absent, but one that you name must exist. An empty name means that there is none.", TypeConverters.toString)

    def getLotCol(self) -> str:
        return self.getOrDefault(self.lotCol)

    def setLotCol(self, value: str) -> Self:
        return self._set(lotCol=value)

    waferCol: Param[str] = Param(Params._dummy(), "waferCol", "The column that holds each die's wafer. The default column may be absent, but one that you name must exist. An empty name means that there is none.", TypeConverters.toString)

    def getWaferCol(self) -> str:
        return self.getOrDefault(self.waferCol)

    def setWaferCol(self, value: str) -> Self:
        return self._set(waferCol=value)

    xCol: Param[str] = Param(Params._dummy(), "xCol", "The column that holds each die's x coordinate on its wafer. The default column may be absent, but one that you name must exist. An empty name means that there is none.", TypeConverters.toString)

    def getXCol(self) -> str:
        return self.getOrDefault(self.xCol)

    def setXCol(self, value: str) -> Self:
        return self._set(xCol=value)

    yCol: Param[str] = Param(Params._dummy(), "yCol", "The column that holds each die's y coordinate on its wafer. The default column may be absent, but one that you name must exist. An empty name means that there is none.", TypeConverters.toString)

    def getYCol(self) -> str:
        return self.getOrDefault(self.yCol)

    def setYCol(self, value: str) -> Self:
        return self._set(yCol=value)


class InputParams(KeyParams):
    featuresCol: Param[str] = Param(Params._dummy(), "featuresCol", "The column that holds all tests as a dense or sparse vector, such as a VectorAssembler makes. It is read unless inputCols is set.", TypeConverters.toString)

    def getFeaturesCol(self) -> str:
        return self.getOrDefault(self.featuresCol)

    def setFeaturesCol(self, value: str) -> Self:
        return self._set(featuresCol=value)

    inputCols: Param[list[str]] = Param(Params._dummy(), "inputCols", "The numeric columns that hold the tests, one for each. This is faster than featuresCol. Set only one of the two.", TypeConverters.toListString)

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    def setInputCols(self, value: list[str]) -> Self:
        return self._set(inputCols=value)


class TuneParams(InputParams):
    batchCols: Param[list[str]] = Param(Params._dummy(), "batchCols", "Gives a cutoff to each batch of dies that agree in these columns. The word wafer stands for lotCol and waferCol together, and lot for lotCol. Do not set batchSize as well.", TypeConverters.toListString)

    def getBatchCols(self) -> list[str]:
        return self.getOrDefault(self.batchCols)

    def setBatchCols(self, value: list[str]) -> Self:
        return self._set(batchCols=value)

    batchSize: Param[int] = Param(Params._dummy(), "batchSize", "Gives a cutoff to each run of this many consecutive dies, in place of batchCols. With 0, no runs are formed.", TypeConverters.toInt)

    def getBatchSize(self) -> int:
        return self.getOrDefault(self.batchSize)

    def setBatchSize(self, value: int) -> Self:
        return self._set(batchSize=value)

    labelCol: Param[str] = Param(Params._dummy(), "labelCol", "The numeric or boolean column that is 1 for a defective die, 0 for a good one, and null where that is not known.", TypeConverters.toString)

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    minBatchLabels: Param[int] = Param(Params._dummy(), "minBatchLabels", "How many tuning dies of each class a batch needs for a cutoff of its own, at least 1. A batch with fewer takes the overall cutoff. At 1 and with pooling auto, dies of one class are enough.", TypeConverters.toInt)

    def getMinBatchLabels(self) -> int:
        return self.getOrDefault(self.minBatchLabels)

    def setMinBatchLabels(self, value: int) -> Self:
        return self._set(minBatchLabels=value)

    objective: Param[str] = Param(Params._dummy(), "objective", "What a cutoff is chosen for. kappa and accuracy maximize that figure. cost:ESCAPE:OVERKILL minimizes the cost at two prices, as in cost:100:1. budget:SHARE catches most within a yield loss, as in budget:0.5%. midpoint is half the sum of the mean scores of defective and good dies, and naive is half their difference. fixed:CUTOFF is the number that you give.", TypeConverters.toString)

    def getObjective(self) -> str:
        return self.getOrDefault(self.objective)

    def setObjective(self, value: str) -> Self:
        return self._set(objective=value)

    orderCols: Param[list[str]] = Param(Params._dummy(), "orderCols", "The columns that put the dies of a wafer in test order, for batchSize. Without any, dies go by their coordinates, and then in the order of the DataFrame.", TypeConverters.toListString)

    def getOrderCols(self) -> list[str]:
        return self.getOrDefault(self.orderCols)

    def setOrderCols(self, value: list[str]) -> Self:
        return self._set(orderCols=value)

    pooling: Param[str] = Param(Params._dummy(), "pooling", "How a batch's cutoff is chosen. With auto, it moves away from the overall cutoff only as far as the batch's labels justify, and retuning starts from the model's cutoff. With none, it is the best cutoff for the batch's own dies, as in the paper.", TypeConverters.toString)

    def getPooling(self) -> str:
        return self.getOrDefault(self.pooling)

    def setPooling(self, value: str) -> Self:
        return self._set(pooling=value)


class DriftParams(InputParams):
    scaleBy: Param[str] = Param(Params._dummy(), "scaleBy", "How scaleWithin scales a test: median uses the median and IQR / 1.35, and mean uses the mean and the standard deviation.", TypeConverters.toString)

    def getScaleBy(self) -> str:
        return self.getOrDefault(self.scaleBy)

    def setScaleBy(self, value: str) -> Self:
        return self._set(scaleBy=value)

    scaleWithin: Param[str] = Param(Params._dummy(), "scaleWithin", "Scales each test within the die's own wafer or lot, so that process drift does not move the scores: none, wafer or lot. The table must then hold whole wafers or lots, and limits are in sigmas.", TypeConverters.toString)

    def getScaleWithin(self) -> str:
        return self.getOrDefault(self.scaleWithin)

    def setScaleWithin(self, value: str) -> Self:
        return self._set(scaleWithin=value)


class SampleParams(TuneParams, DriftParams):
    seed: Param[int] = Param(Params._dummy(), "seed", "The seed of every random draw. The same seed and dies give the same model, however the table is partitioned.", TypeConverters.toInt)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    def setSeed(self, value: int) -> Self:
        return self._set(seed=value)

    splitCol: Param[str] = Param(Params._dummy(), "splitCol", "A column with your own split, in place of trainDefective and trainGood. Each labelled die needs the word train, pattern, tune or holdout there. Holdout dies have no effect on the model. With an empty name, the split is drawn.", TypeConverters.toString)

    def getSplitCol(self) -> str:
        return self.getOrDefault(self.splitCol)

    def setSplitCol(self, value: str) -> Self:
        return self._set(splitCol=value)

    trainDefective: Param[str] = Param(Params._dummy(), "trainDefective", "How many defective dies to learn from, as a count such as 2 or a share such as 20%. The rest tune the cutoffs. Unless it is set, the paper's method takes 50%. The other methods take all, or 80% where each class has 1,000 dies or more.", TypeConverters.toString)

    def getTrainDefective(self) -> str:
        return self.getOrDefault(self.trainDefective)

    def setTrainDefective(self, value: str) -> Self:
        return self._set(trainDefective=value)

    trainGood: Param[str] = Param(Params._dummy(), "trainGood", "How many good dies to learn from, as a count such as 50 or a share such as 10%. Unless it is set, the paper's method takes 10%. The other methods take all, or 80% where each class has 1,000 dies or more.", TypeConverters.toString)

    def getTrainGood(self) -> str:
        return self.getOrDefault(self.trainGood)

    def setTrainGood(self, value: str) -> Self:
        return self._set(trainGood=value)


class OutputParams(Params):
    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "The output column that is 1 where the score reaches the cutoff, and otherwise 0. An empty name leaves it out.", TypeConverters.toString)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    probabilityCol: Param[str] = Param(Params._dummy(), "probabilityCol", "The output column for the vector (1 - p, p), where p is the probability of a defect. A model of the paper's method has none. An empty name leaves it out.", TypeConverters.toString)

    def getProbabilityCol(self) -> str:
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self, value: str) -> Self:
        return self._set(probabilityCol=value)

    rawPredictionCol: Param[str] = Param(Params._dummy(), "rawPredictionCol", "The output column for the vector (-score, score), which MLlib's evaluators read. An empty name leaves it out.", TypeConverters.toString)

    def getRawPredictionCol(self) -> str:
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self, value: str) -> Self:
        return self._set(rawPredictionCol=value)

    reasonsCol: Param[str] = Param(Params._dummy(), "reasonsCol", "The output column that lists the die's active Cics with their points, as in 'vdd >= 1.2 (+40)'. An empty name leaves it out.", TypeConverters.toString)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)

    scoreCol: Param[str] = Param(Params._dummy(), "scoreCol", "The output column for the die's score, which is higher for a more suspect die. An empty name leaves it out.", TypeConverters.toString)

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

    bins: Param[int] = Param(Params._dummy(), "bins", "The number of bins in each test's histogram, from 3 to 100,000, with the two outer ones. Fewer bins give wider Cics. The paper calls it nb.", TypeConverters.toInt)

    def getBins(self) -> int:
        return self.getOrDefault(self.bins)

    def setBins(self, value: int) -> Self:
        return self._set(bins=value)

    cics: Param[list[str]] = Param(Params._dummy(), "cics", "The tests that become Cics, whatever their rank. Their ranges are still learned.", TypeConverters.toListString)

    def getCics(self) -> list[str]:
        return self.getOrDefault(self.cics)

    def setCics(self, value: list[str]) -> Self:
        return self._set(cics=value)

    digits: Param[int] = Param(Params._dummy(), "digits", "How many significant digits a scaled value keeps before it is binned. With 0, the bins are cut on the raw values.", TypeConverters.toInt)

    def getDigits(self) -> int:
        return self.getOrDefault(self.digits)

    def setDigits(self, value: int) -> Self:
        return self._set(digits=value)

    indicator: Param[str] = Param(Params._dummy(), "indicator", "How a die's active Cics become its score. count is their number. qmax is the largest share of them that any one reference die has too, and qmin is the smallest.", TypeConverters.toString)

    def getIndicator(self) -> str:
        return self.getOrDefault(self.indicator)

    def setIndicator(self, value: str) -> Self:
        return self._set(indicator=value)

    maxGoodShare: Param[float] = Param(Params._dummy(), "maxGoodShare", "Takes a test as a Cic only if its fullest bin holds less than this share of the good training dies (b- of the paper's FindCics). It is above 0 and at most 1, and is 0.01 if only minDefectiveShare is set.", TypeConverters.toFloat)

    def getMaxGoodShare(self) -> float:
        return self.getOrDefault(self.maxGoodShare)

    def setMaxGoodShare(self, value: float) -> Self:
        return self._set(maxGoodShare=value)

    minDefectiveShare: Param[float] = Param(Params._dummy(), "minDefectiveShare", "Takes a test as a Cic only if its fullest bin holds more than this share of the defective training dies (b+ of the paper's FindCics). It is at least 0 and below 1, and is 0.3 if only maxGoodShare is set.", TypeConverters.toFloat)

    def getMinDefectiveShare(self) -> float:
        return self.getOrDefault(self.minDefectiveShare)

    def setMinDefectiveShare(self, value: float) -> Self:
        return self._set(minDefectiveShare=value)

    rankBy: Param[str] = Param(Params._dummy(), "rankBy", "What ranks the tests. count is the paper's n_diff: the defective training dies in a test's fullest bin, less the good ones there. share is the same difference in shares of each class, which suits samples of unequal size.", TypeConverters.toString)

    def getRankBy(self) -> str:
        return self.getOrDefault(self.rankBy)

    def setRankBy(self, value: str) -> Self:
        return self._set(rankBy=value)

    scale: Param[str] = Param(Params._dummy(), "scale", "Where a test's mean and standard deviation come from. population takes all dies outside the holdout. sample takes the training dies with the divisor n - 1, and brugger with n - 1.5.", TypeConverters.toString)

    def getScale(self) -> str:
        return self.getOrDefault(self.scale)

    def setScale(self, value: str) -> Self:
        return self._set(scale=value)

    top: Param[int] = Param(Params._dummy(), "top", "How many of the best-ranked tests become Cics (the paper's AutoCics). Unless it is set, a tenth of the tests do. It excludes cics, minDefectiveShare and maxGoodShare.", TypeConverters.toInt)

    def getTop(self) -> int:
        return self.getOrDefault(self.top)

    def setTop(self, value: int) -> Self:
        return self._set(top=value)

    trainPatterns: Param[str] = Param(Params._dummy(), "trainPatterns", "How many defective dies are the reference dies of the indicators qmax and qmin, as a count or a share. Unless it is set, 10% are.", TypeConverters.toString)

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
    outputCol: Param[str] = Param(Params._dummy(), "outputCol", "The output column for the vector of the selected tests, with the best test first.", TypeConverters.toString)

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

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "Selects the best tests up to this number, whatever kappa that costs. Unless it is set, tolerance decides.", TypeConverters.toInt)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)

    method: Param[str] = Param(Params._dummy(), "method", "The method whose Cics select the tests: paper, weighted, joint, or auto for the better of the first two.", TypeConverters.toString)

    def getMethod(self) -> str:
        return self.getOrDefault(self.method)

    def setMethod(self, value: str) -> Self:
        return self._set(method=value)

    tolerance: Param[float] = Param(Params._dummy(), "tolerance", "How much kappa the selection may lose against the full model, from 0 to 1. The fewest tests within it are selected.", TypeConverters.toFloat)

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

    maxCics: Param[int] = Param(Params._dummy(), "maxCics", "The most Cics that the model may have, from 1 to 1,000.", TypeConverters.toInt)

    def getMaxCics(self) -> int:
        return self.getOrDefault(self.maxCics)

    def setMaxCics(self, value: int) -> Self:
        return self._set(maxCics=value)

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "The most distinct tests that the model may read, also through combined tests, from 1 to 256.", TypeConverters.toInt)

    def getMaxTests(self) -> int:
        return self.getOrDefault(self.maxTests)

    def setMaxTests(self, value: int) -> Self:
        return self._set(maxTests=value)

    usePlaces: Param[bool] = Param(Params._dummy(), "usePlaces", "Whether the model may read a die's coordinates and its neighbours, where that clearly helps. A model that reads the neighbours needs whole wafers, so it can neither be exported nor score a stream.", TypeConverters.toBoolean)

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

    maxCics: Param[int] = Param(Params._dummy(), "maxCics", "The most Cics that the model may have, from 1 to 1,000. The limits of guards count only if you set it, and otherwise come on top.", TypeConverters.toInt)

    def getMaxCics(self) -> int:
        return self.getOrDefault(self.maxCics)

    def setMaxCics(self, value: int) -> Self:
        return self._set(maxCics=value)

    maxTests: Param[int] = Param(Params._dummy(), "maxTests", "The most distinct tests that the model may read, from 1 to 20,000.", TypeConverters.toInt)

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

    outputCols: Param[list[str]] = Param(Params._dummy(), "outputCols", "The new columns for the scaled tests: one for each of inputCols, or one for featuresCol. Without any, the inputs are replaced.", TypeConverters.toListString)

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

    badShare: Param[float] = Param(Params._dummy(), "badShare", "The rule gdbn flags a die only if at least this share of its neighbours failed, and stack only if this share of the lot's wafers fail at its place. It is above 0 and at most 1.", TypeConverters.toFloat)

    def getBadShare(self) -> float:
        return self.getOrDefault(self.badShare)

    def setBadShare(self, value: float) -> Self:
        return self._set(badShare=value)

    budget: Param[str] = Param(Params._dummy(), "budget", "The largest share of a lot's screened dies that all rules together may flag, from 0.0001% to 50%. It is a cap, so a clean lot loses less.", TypeConverters.toString)

    def getBudget(self) -> str:
        return self.getOrDefault(self.budget)

    def setBudget(self, value: str) -> Self:
        return self._set(budget=value)

    components: Param[int] = Param(Params._dummy(), "components", "How many invariant coordinates the rule ics uses. They are the directions in which the lot has its heaviest tails.", TypeConverters.toInt)

    def getComponents(self) -> int:
        return self.getOrDefault(self.components)

    def setComponents(self, value: int) -> Self:
        return self._set(components=value)

    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "The output column that is 1 for a flagged die, 0 for one that passes the screen, and null for one that was not screened. An empty name leaves it out.", TypeConverters.toString)

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)

    reasonsCol: Param[str] = Param(Params._dummy(), "reasonsCol", "The output column that says why a die is flagged. An empty name leaves it out.", TypeConverters.toString)

    def getReasonsCol(self) -> str:
        return self.getOrDefault(self.reasonsCol)

    def setReasonsCol(self, value: str) -> Self:
        return self._set(reasonsCol=value)

    referenceCol: Param[str] = Param(Params._dummy(), "referenceCol", "A boolean or 0/1 column that marks the dies of earlier lots. They give the limits of the rule static, and are left out of the result. With an empty name there are none.", TypeConverters.toString)

    def getReferenceCol(self) -> str:
        return self.getOrDefault(self.referenceCol)

    def setReferenceCol(self, value: str) -> Self:
        return self._set(referenceCol=value)

    rules: Param[list[str]] = Param(Params._dummy(), "rules", "The outlier rules to run. Without any, all run that the dies allow. pat and static are part average testing, against the die's own wafer and against reference lots. nnr compares a value with the die's neighbours. distance and ics look at many tests together. gdbn, stack and cluster look at the fails around the die, or at its place on other wafers.", TypeConverters.toListString)

    def getRules(self) -> list[str]:
        return self.getOrDefault(self.rules)

    def setRules(self, value: list[str]) -> Self:
        return self._set(rules=value)

    scoreCol: Param[str] = Param(Params._dummy(), "scoreCol", "The output column for the die's highest score under any rule, as a multiple of that rule's limit. From 1 up, the die is flagged. An empty name leaves it out.", TypeConverters.toString)

    def getScoreCol(self) -> str:
        return self.getOrDefault(self.scoreCol)

    def setScoreCol(self, value: str) -> Self:
        return self._set(scoreCol=value)

    sigmas: Param[float] = Param(Params._dummy(), "sigmas", "Flags every die beyond this many robust sigmas, from 2 to 1000, in place of a budget. 6 is textbook part average testing, which can flag many good dies.", TypeConverters.toFloat)

    def getSigmas(self) -> float:
        return self.getOrDefault(self.sigmas)

    def setSigmas(self, value: float) -> Self:
        return self._set(sigmas=value)

    window: Param[int] = Param(Params._dummy(), "window", "The side of the square of dies in which the rule gdbn counts fails: 3 or 5.", TypeConverters.toInt)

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

    outputCol: Param[str] = Param(Params._dummy(), "outputCol", "The output column for the pattern of the die's wafer, which is null where the wafer gets no name. Two more columns have this name with _confidence and _unnamed_because added.", TypeConverters.toString)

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

    labelCol: Param[str] = Param(Params._dummy(), "labelCol", "The numeric or boolean column that is 1 for a defective die, 0 for a good one, and null where that is not known.", TypeConverters.toString)

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)

    predictionCol: Param[str] = Param(Params._dummy(), "predictionCol", "The column that is 1 for a flagged die, and otherwise 0.", TypeConverters.toString)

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
