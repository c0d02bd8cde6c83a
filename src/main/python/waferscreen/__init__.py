"""Waferscreen's MLlib stages and lot reader for PySpark. All the work is done in the JVM."""

from waferscreen._jvm import jar
from waferscreen._lots import read_lot, tests
from waferscreen._stages import (
    CicClassifier,
    CicModel,
    CicSelector,
    CicSelectorModel,
    DriftScaler,
    JointCicClassifier,
    KappaEvaluator,
    OutlierScreen,
    PatternClassifier,
    WeightedCicClassifier,
)

__all__ = [
    "CicClassifier",
    "CicModel",
    "CicSelector",
    "CicSelectorModel",
    "DriftScaler",
    "JointCicClassifier",
    "KappaEvaluator",
    "OutlierScreen",
    "PatternClassifier",
    "WeightedCicClassifier",
    "jar",
    "read_lot",
    "tests",
]
