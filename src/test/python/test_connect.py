"""Tests the package against a real Spark Connect server, which needs PySpark 4."""

import csv
import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pyspark
import pytest
import waferscreen as ws
from pyspark.errors import IllegalArgumentException
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession

LOT = Path("data-samples/lot").resolve()
STORED = Path("src/test/resources/stored/1").resolve()


@contextmanager
def server(folder, *options):
    """Gives the address of a server on loopback, and ends it."""
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": 0,
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": 2,
    }
    command = [
        Path(pyspark.__path__[0], "bin/spark-submit"),
        *("--master", "local[2]", *options),
        *(word for key, value in settings.items() for word in ("--conf", f"{key}={value}")),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"),
    ]
    log = folder / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**os.environ, "SPARK_HOME": pyspark.__path__[0]},
            stdout=output,
            stderr=output,
        )
    try:
        while not (started := re.search(r"server started at: \S+:(\d+)\s", log.read_text())):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.2)
        yield f"sc://127.0.0.1:{started[1]}"
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with server(tmp_path_factory.mktemp("server"), "--jars", ws.jar()) as started:
        yield started


@contextmanager
def session(address):
    spark = SparkSession.builder.remote(address).getOrCreate()
    try:
        yield spark
    finally:
        spark.stop()
        # PySpark would take the classic sessions of later tests for remote ones.
        os.environ.pop("SPARK_CONNECT_MODE_ENABLED", None)


@pytest.fixture
def spark(address):
    with session(address) as opened:
        yield opened


def start(*arguments):
    return subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def output(script):
    out, errors = script.communicate()
    assert script.returncode == 0, re.sub(r"\n\tat .*", "", errors)[-3000:]
    return out.splitlines()[-1]


def small_model(spark, **params):
    lot = ws.read_lot(spark, LOT).where("wafer <= 2")
    return lot, ws.CicClassifier(inputCols=ws.tests(lot)[:4], **params).fit(lot)


def test_a_script_gives_what_it_gives_in_a_classic_session(address, tmp_path):
    script = "src/test/python/session_script.py"
    with (
        start(script, tmp_path / "classic") as first,
        start(script, tmp_path / "remote", address) as second,
    ):
        classic, remote = json.loads(output(first)), json.loads(output(second))

    assert classic["weighted"][2] > 0.3
    assert len(set(classic["search"][0])) == 2
    assert remote.keys() == classic.keys()
    for step in classic:
        assert remote[step] == classic[step], step


def test_the_manuals_example(address):
    assert int(output(start("docs/examples/connect.py", address, LOT)).split()[-1]) > 100


@pytest.mark.parametrize("name", ["paper", "weighted", "scaled", "pipeline"])
def test_a_model_of_the_first_release_scores_as_it_did(spark, name):
    model = (PipelineModel if name == "pipeline" else ws.CicModel).load(str(STORED / name))

    scored = model.transform(ws.read_lot(spark, STORED / "lot-table"))

    with (STORED / "scores.csv").open() as stored:
        expected = {row["part_id"]: float(row[f"{name}_score"]) for row in csv.DictReader(stored)}
    assert {die.part_id: die.score for die in scored.collect()} == expected


def test_the_warnings_of_reading_and_fitting_reach_the_client(spark, tmp_path, caplog):
    rows = (f"1,{die},0,{die % 2},{die % 2 * 100 + die / 100}" for die in range(60))
    (tmp_path / "lot.csv").write_text("\n".join(["wafer,x,y,label,leak", *rows]))
    (tmp_path / "notes.txt").write_text("a note")

    model = ws.WeightedCicClassifier(inputCols=["leak"]).fit(ws.read_lot(spark, tmp_path))

    assert "notes.txt" in caplog.messages[0]
    assert "leak" in model.warnings()[0]
    assert caplog.messages[1:] == model.warnings()


def test_a_model_comes_back_from_the_servers_disk_under_another_default_file_system(spark):
    spark.conf.set("fs.defaultFS", "viewfs://site")
    spark.conf.set("fs.viewfs.mounttable.site.link./lots", LOT.as_uri())
    lot = ws.read_lot(spark, LOT.as_uri())
    model = ws.CicClassifier(inputCols=ws.tests(lot)[:4]).fit(lot)
    before = model.toJson()

    evicted = spark.client._delete_ml_cache([model._java_obj.ref_id], evict_only=True)

    assert evicted == [model._java_obj.ref_id]
    assert model.toJson() == before


def test_a_mistake_is_named(spark):
    with pytest.raises(IllegalArgumentException, match="Cannot find the input"):
        ws.read_lot(spark, "nowhere")
    with pytest.raises(IllegalArgumentException, match="Cannot use bins 2"):
        small_model(spark, bins=2)


def test_what_cannot_work_says_so(spark):
    lot, model = small_model(spark)

    with pytest.raises(NotImplementedError, match=r"Cannot retune .* score with --retune"):
        model.retune(lot)
    with pytest.raises(NotImplementedError, match="Cannot clear scoreCol"):
        model.clear(model.scoreCol)
    with pytest.raises(ValueError, match="Cannot use an empty inputCols"):
        ws.CicClassifier(inputCols=[])


def test_a_server_without_the_jar_is_named(tmp_path):
    with server(tmp_path) as bare, session(bare) as spark:
        table = spark.range(2).selectExpr("id", "id label", "id prediction")
        for use in (
            lambda: ws.read_lot(spark, LOT),
            lambda: ws.CicClassifier(inputCols=["id"]).fit(table),
            lambda: ws.DriftScaler(inputCols=["id"]).transform(table),
            lambda: ws.KappaEvaluator().evaluate(table),
            lambda: ws.CicModel.load("model"),
        ):
            with pytest.raises(RuntimeError, match="start it with the jar"):
                use()
