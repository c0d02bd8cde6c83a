"""Reads tester files into DataFrames."""

from __future__ import annotations

from os import PathLike, fspath
from typing import Any

from pyspark.ml.wrapper import JavaWrapper
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote
from waferscreen import _connect
from waferscreen._jvm import java_class


def read_lot(
    spark: SparkSession, *paths: str | PathLike[str], **options: str | int | list[str]
) -> DataFrame:
    """Reads Parquet, CSV, STDF or ``table:db.lots`` as the commands do: a row per die.

    Options are those of the commands, such as ``retest="first"`` or ``allow_partial=True``.
    """
    places = [fspath(path) for path in paths]
    texts = {
        name: ",".join(value) if isinstance(value, list) else str(value)
        for name, value in options.items()
    }
    if is_remote():
        lot = _connect.analyzed(spark.read.format("waferscreen").options(**texts).load(places))
        for row in lot.select("_warnings").take(1):
            _connect.log(row[0])
        return lot
    lots = java_class("io.Lots")
    gateway: Any = spark.sparkContext._gateway
    array = JavaWrapper._new_java_array(places, gateway.jvm.String)
    return DataFrame(lots.read(spark._jsparkSession, texts, array), spark)


def tests(lot: DataFrame) -> list[str]:
    """The columns that the commands take as tests, for ``inputCols``."""
    if is_remote():
        source = lot.sparkSession.read.format("waferscreen").option("tests-of", lot.schema.json())
        return [row[0] for row in _connect.analyzed(source.load()).collect()]
    return list(java_class("io.Lots").tests(lot._jdf))
