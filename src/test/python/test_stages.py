"""Tests the installed package on the installed PySpark. Run it from the top of the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints

import pyspark
import pytest
import waferscreen as ws
from py4j.protocol import Py4JError
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import OneVsRest
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import TrainValidationSplit
from pyspark.sql import SparkSession
from waferscreen import _params

LOT = Path("data-samples/lot").resolve()
STAGES = [
    ws.CicClassifier,
    ws.WeightedCicClassifier,
    ws.JointCicClassifier,
    ws.CicSelector,
    ws.DriftScaler,
    ws.OutlierScreen,
    ws.PatternClassifier,
    ws.KappaEvaluator,
]


@pytest.fixture(scope="module")
def spark():
    builder = SparkSession.builder.master("local[2]").config("spark.jars", ws.jar())
    builder.config("spark.ui.enabled", False).config("spark.sql.shuffle.partitions", 2)
    with builder.getOrCreate() as session:
        yield session


@pytest.fixture(scope="module")
def lot(spark):
    return (
        ws.read_lot(spark, "data-samples/sort.stdf.gz")
        .selectExpr("*", "int(hard_bin != 1) label")
        .localCheckpoint()
    )


def run(*command, cwd):
    environment = {
        **os.environ,
        "PYSPARK_PYTHON": sys.executable,
        "SPARK_HOME": pyspark.__path__[0],
    }
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def scores(table):
    return sorted(table.select("wafer", "x", "y", "score", "prediction").collect())


@pytest.mark.parametrize("stage", STAGES)
def test_params_are_the_jvms(spark, stage, tmp_path):
    ours = stage()
    theirs = {param.name(): param.doc() for param in ours._java_obj.params()}
    keywords = get_type_hints(getattr(_params, f"{stage.__name__}Keywords"))
    by_kind = {str: "a", int: 7, float: 0.5, bool: False, list[str]: ["a", "b"]}
    words = {
        "objective": "accuracy",
        "pooling": "none",
        "scaleWithin": "lot",
        "scaleBy": "mean",
        "scale": "sample",
        "rankBy": "share",
        "indicator": "qmax",
        "method": "paper",
        "trainDefective": "2",
        "trainGood": "20%",
        "trainPatterns": "3",
        "rules": ["pat", "nnr"],
        "budget": "2%",
        "sigmas": 6.0,
        "window": 5,
    }
    samples = {name: words.get(name, by_kind[kind]) for name, kind in keywords.items()}

    assert {param.name: param.doc for param in ours.params} == theirs
    assert keywords.keys() == theirs.keys()
    stage(**samples).save(str(tmp_path / "stage"))
    loaded = stage.load(str(tmp_path / "stage"))
    for name, value in samples.items():
        title = name[0].upper() + name[1:]
        assert getattr(loaded, f"get{title}")() == value
        assert getattr(ours, f"set{title}")(value).getOrDefault(name) == value


def test_a_misspelled_keyword_is_refused(spark):
    with pytest.raises(TypeError, match="Cannot set binz"):
        ws.CicClassifier(binz=5)


def test_a_pipeline_crosses_to_java_and_back(spark, lot, tmp_path):
    tests = ws.tests(lot)
    stages = [
        ws.DriftScaler(inputCols=tests),
        ws.CicSelector(inputCols=tests, method="weighted", maxTests=8),
        ws.WeightedCicClassifier(featuresCol="selectedFeatures", reasonsCol="why"),
    ]
    fitted = Pipeline(stages=stages).fit(lot)
    fitted.save(str(tmp_path / "python"))
    spark._jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "python")).save(
        str(tmp_path / "java")
    )

    loaded = PipelineModel.load(str(tmp_path / "java"))

    assert scores(loaded.transform(lot)) == scores(fitted.transform(lot))
    assert set(loaded.stages[1].selectedTests()) < set(tests)
    assert loaded.stages[2].getReasonsCol() == "why"
    assert ws.KappaEvaluator().evaluate(loaded.transform(lot)) > 0.4


def test_a_model_gives_its_tables_and_is_retuned(lot):
    model = ws.CicClassifier(inputCols=ws.tests(lot), top=4, batchCols=["wafer"]).fit(lot)

    retuned = model.setObjective("fixed:9").retune(lot)

    assert (model.cics().count(), model.ranking().count(), model.batchCutoffs().count()) == (
        4,
        20,
        6,
    )
    assert model.cutoffs().where("chosen").count() == 1
    assert json.loads(model.toJson())["cutoff"] == model.cutoff() < retuned.cutoff() == 9
    assert model.warnings() == []


def test_a_classifier_fits_in_a_validation_split_but_not_in_one_vs_rest(spark):
    lot = ws.read_lot(spark, LOT).where("wafer <= 3")
    vectors = VectorAssembler(
        inputCols=ws.tests(lot)[:4], outputCol="features", handleInvalid="keep"
    )
    table = vectors.transform(lot)
    classifier = ws.CicClassifier()
    grid = [{classifier.top: 1}, {classifier.top: 2}]

    split = TrainValidationSplit(
        estimator=classifier, estimatorParamMaps=grid, evaluator=ws.KappaEvaluator(), seed=1
    ).fit(table)

    assert split.bestModel.cics().count() == 1 + split.validationMetrics.index(
        max(split.validationMetrics)
    )
    with pytest.raises(Py4JError, match="ClassificationModel"):
        OneVsRest(classifier=classifier).fit(table)


def test_read_options_reach_the_reader(spark):
    assert len(ws.tests(ws.read_lot(spark, LOT, features=["S1_*"], allow_partial=True))) == 24


def test_the_jar_goes_through_the_real_spark_submit(spark, tmp_path):
    launcher = Path("submit/waferscreen").resolve()
    submit = Path(pyspark.__path__[0], "bin/spark-submit")

    run(submit, ws.jar(), "run", LOT, "--method", "paper", "--out", "result", cwd=tmp_path)

    model = ws.CicModel.load(str(tmp_path / "result/model"))
    written = spark.read.parquet(str(tmp_path / "result/predictions"))
    assert scores(model.transform(ws.read_lot(spark, LOT))) == scores(written)
    assert model.cics().first().test in run(launcher, "inspect", "result", cwd=tmp_path)
    example = run(sys.executable, "docs/examples/read_source.py", tmp_path / "result", cwd=".")
    dies = ws.read_lot(spark, "data-samples/sort.stdf.gz").count()
    assert example.split()[-2:] == [str(dies), str(model.cics().count())]


def test_the_manuals_example(tmp_path):
    example = Path("docs/examples/fit_pipeline.py").resolve()

    output = run(sys.executable, example, LOT, "model", cwd=tmp_path)

    assert float(output.split()[-1]) > 0.7


def test_a_wrong_value_is_refused_when_it_is_set(spark):
    with pytest.raises(IllegalArgumentException, match="Cannot use bins 2"):
        ws.CicClassifier().setBins(2)
