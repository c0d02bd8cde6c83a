"""Takes the address of a Spark Connect server, and a lot that the server can read."""

import sys

import waferscreen
from pyspark.sql import SparkSession

spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
lot = waferscreen.read_lot(spark, sys.argv[2])
model = waferscreen.WeightedCicClassifier(inputCols=waferscreen.tests(lot)).fit(lot)
model.cics().show(5)
print("flagged", model.transform(lot).where("prediction = 1").count())
