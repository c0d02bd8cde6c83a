"""PySpark loads a saved stage by importing its JVM class name, which leads here."""

from waferscreen import *  # noqa: F403
