"""Uses the whole package in one session, and prints what it saw as JSON.

It takes a folder to write in, and the address of a Spark Connect server or else nothing.
"""

import json
import sys
from pathlib import Path

import waferscreen as ws
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.sql import SparkSession

folder = sys.argv[1]
if len(sys.argv) > 2:
    builder = SparkSession.builder.remote(sys.argv[2])
else:
    builder = SparkSession.builder.master("local[2]").config("spark.jars", ws.jar())
    builder.config("spark.ui.enabled", False)
spark = builder.config("spark.sql.shuffle.partitions", 2).getOrCreate()


def rows(table, *columns):
    return sorted(str(tuple(row)) for row in table.select(*(columns or ["*"])).collect())


def scores(table):
    return rows(table, "wafer", "x", "y", "score", "prediction")


def params(stage):
    return {param.name: value for param, value in stage.extractParamMap().items()}


def facts(model):
    tables = (model.cics(), model.ranking(), model.batchCutoffs(), model.cutoffs())
    exported = json.loads(model.toJson())
    return [model.cutoff(), model.warnings(), exported, params(model), *map(rows, tables)]


def reloaded(stage, name):
    stage.write().overwrite().save(f"{folder}/{name}")
    return type(stage).load(f"{folder}/{name}")


seen = {}
read = ws.read_lot(spark, Path("data-samples/sort.stdf.gz").resolve(), retest="first")
lot = read.selectExpr("*", "int(hard_bin != 1) label", "pmod(x + y, 2) fold").where("wafer <= 3")
tests = ws.tests(read)
seen["lot"] = [tests, read.schema.jsonValue(), read.count()]

stages = [
    ws.CicClassifier(inputCols=tests, top=4, batchCols=["wafer"], seed=2**40),
    ws.WeightedCicClassifier(inputCols=tests, maxCics=6, batchCols=[]),
    ws.JointCicClassifier(inputCols=tests, maxCics=6, usePlaces=False),
    ws.CicSelector(inputCols=tests, method="paper", maxTests=8, tolerance=0.5),
    ws.DriftScaler(inputCols=tests),
    ws.OutlierScreen(inputCols=tests, rules=["pat", "nnr"], sigmas=4),
    ws.KappaEvaluator(),
]
paper, weighted, joint, selector, scaler, screen, kappa = stages
seen["params"] = [params(stage) for stage in stages]
seen["loaded params"] = [params(reloaded(stage, "stage")) for stage in stages]
paper.clear(paper.seed)
seen["cleared"] = paper.getSeed()

for name, classifier in {"paper": paper, "weighted": weighted, "joint": joint}.items():
    model = classifier.fit(lot)
    scored = model.transform(lot)
    seen[name] = [facts(model), scores(scored), kappa.evaluate(scored)]
model.set(model.batchCols, [])
loaded = reloaded(model.setReasonsCol("why"), "model")
seen["loaded"] = [facts(loaded), rows(loaded.transform(lot).select(read["x"], read["y"], "why"))]
seen["patterns"] = rows(ws.PatternClassifier().transform(lot), "wafer", "x", "y", "pattern")
seen["screen"] = rows(screen.transform(lot), "wafer", "x", "y", "score", "reasons")

gathered = ws.WeightedCicClassifier(featuresCol="selectedFeatures", maxCics=6)
fitted = Pipeline(stages=[scaler, selector, gathered]).fit(lot)
fitted.save(f"{folder}/pipeline")
pipeline = PipelineModel.load(f"{folder}/pipeline")
seen["pipeline"] = [pipeline.stages[1].selectedTests(), scores(pipeline.transform(lot))]

grid = ParamGridBuilder().addGrid(weighted.maxCics, [1, 6]).build()
search = CrossValidator(
    estimator=weighted, estimatorParamMaps=grid, evaluator=kappa, numFolds=2, foldCol="fold"
)
search.fit(lot).save(f"{folder}/search")
best = CrossValidatorModel.load(f"{folder}/search")
seen["search"] = [best.avgMetrics, facts(best.bestModel)]

print(json.dumps(seen))
