"""Helpers for Spark Connect sessions, whose client has no JVM to call."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pyspark.sql import DataFrame, SparkSession

_NO_JAR = (
    "Cannot find Waferscreen on the Spark Connect server: start it with the jar in --jars."
    " Its path is waferscreen.jar()."
)


def require_spark_4() -> None:
    import pyspark

    if pyspark.__version__.startswith("3."):
        raise RuntimeError(
            "Cannot use Waferscreen's stages through Spark Connect with PySpark 3: they need"
            " Spark 4, on the server and here."
        )


@contextmanager
def needing_the_jar() -> Iterator[None]:
    """Explains the error of a server that lacks our jar.

    Spark Connect gives these errors no type of their own, so they are told by their text.
    """
    try:
        yield
    except Exception as error:
        signs = (
            "Unsupported ML operator, found dev.waferscreen.",
            "Unsupported read for dev.waferscreen.",
            "Failed to find the data source: waferscreen",
        )
        if any(sign in str(error) for sign in signs):
            raise RuntimeError(_NO_JAR) from error
        raise


def analyzed(table: DataFrame) -> DataFrame:
    """Raises any mistake now, as a classic session does. The server then keeps the plan too."""
    with needing_the_jar():
        _ = table.schema
    return table


def question(name: str) -> DataFrame:
    """The table for which a model's ``transform`` gives an answer; see ConnectQueries.java."""
    return SparkSession.active().range(0).toDF(f"__waferscreen_ask_{name}")


def log(warnings: Iterable[str]) -> None:
    """Logs warnings on the client, since the user does not see the server's log."""
    for warning in warnings:
        logging.getLogger("waferscreen").warning(warning)
