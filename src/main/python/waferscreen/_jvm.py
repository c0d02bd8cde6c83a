"""Finds Waferscreen's jar, and its classes in the JVM of a classic session."""

from __future__ import annotations

from pathlib import Path
from typing import Any


def jar() -> str:
    """The path of the bundled jar, for ``spark.jars`` or ``spark-submit``."""
    return str(Path(__file__).with_name("waferscreen.jar"))


def java_class(name: str) -> Any:
    """A class below ``dev.waferscreen``."""
    # Imported here, because the client of Spark Connect comes without them.
    from py4j.java_gateway import JavaPackage
    from pyspark import SparkContext

    context = SparkContext._active_spark_context
    if context is None:
        raise RuntimeError(
            "Cannot use Waferscreen without a Spark session in this process: start one first."
        )
    found = getattr(context._jvm, f"dev.waferscreen.{name}")
    if isinstance(found, JavaPackage):
        raise RuntimeError(
            "Cannot find Waferscreen in the JVM: start the first session with"
            ' .config("spark.jars", waferscreen.jar()), or give spark-submit that path in --jars.'
        )
    return found
