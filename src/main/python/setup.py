"""Takes the version and the jar from the checkout around this folder."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parents[3]


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Cannot build the jar: install Maven and a JDK, or use a wheel.")
        subprocess.run(
            [maven, "-B", "-q", "-Dmaven.test.skip", "package"], cwd=CHECKOUT, check=True
        )
        shutil.copy(CHECKOUT / "target/waferscreen.jar", Path(self.build_lib, "waferscreen"))


setup(
    version=ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildWithJar},
)
