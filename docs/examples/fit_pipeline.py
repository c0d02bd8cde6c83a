"""Takes a lot and a folder. Picks a model's size by cross-validation, and saves that model."""

import sys

import waferscreen
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession

spark = SparkSession.builder.config("spark.jars", waferscreen.jar()).getOrCreate()
lot = waferscreen.read_lot(spark, sys.argv[1])
classifier = waferscreen.WeightedCicClassifier(inputCols=waferscreen.tests(lot))
grid = ParamGridBuilder().addGrid(classifier.maxTests, [3, 15]).build()
kappa = waferscreen.KappaEvaluator()
search = CrossValidator(estimator=classifier, estimatorParamMaps=grid, evaluator=kappa, numFolds=2)

model = search.fit(lot.where("wafer <= 10")).bestModel
model.cics().show(5)
model.save(sys.argv[2])
print("kappa", kappa.evaluate(model.transform(lot.where("wafer > 10"))))
