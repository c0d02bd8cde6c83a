"""Lots as DataFrames."""

from __future__ import annotations

from os import PathLike, fspath
from typing import Any

from pyspark.ml.wrapper import JavaWrapper
from pyspark.sql import DataFrame, SparkSession
from waferscreen._jvm import java_class


def read_lot(
    spark: SparkSession, *paths: str | PathLike[str], **options: str | int | list[str]
) -> DataFrame:
    """Reads Parquet, CSV or STDF as the commands do: a row per die, a column per test.

    Options are those of the commands, such as ``retest="first"`` or ``allow_partial=True``.
    """
    lots = java_class("io.Lots")
    texts = {
        name.replace("_", "-"): ",".join(value) if isinstance(value, list) else str(value)
        for name, value in options.items()
    }
    gateway: Any = spark.sparkContext._gateway
    places = JavaWrapper._new_java_array([fspath(p) for p in paths], gateway.jvm.String)
    return DataFrame(lots.read(spark._jsparkSession, texts, places), spark)


def tests(lot: DataFrame) -> list[str]:
    """The columns that the commands take as tests, for ``inputCols``."""
    return list(java_class("io.Lots").tests(lot._jdf))
