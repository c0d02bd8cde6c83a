"""Reads the sample STDF file, and a result of the command run, through the data source."""

import sys

import waferscreen
from pyspark.sql import SparkSession

spark = SparkSession.builder.config("spark.jars", waferscreen.jar()).getOrCreate()
result = sys.argv[1]

lot = spark.read.format("waferscreen").option("retest", "first").load("data-samples/sort.stdf.gz")
cics = spark.read.format("waferscreen").option("model-table", "cics").load(result)

print(lot.count(), cics.count())
