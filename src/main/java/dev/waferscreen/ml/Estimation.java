package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.SampleSize;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.Version;
import dev.waferscreen.ml.fit.Plan;
import dev.waferscreen.ml.fit.Training;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.ml.split.Splitter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The step from an estimator's Params and a table to the passes that learn. */
final class Estimation {
  private Estimation() {}

  static @Nullable SampleSize size(Params stage, Param<String> param, String option) {
    return stage.isSet(param) ? SampleSize.parse(option, stage.getOrDefault(param)) : null;
  }

  /** Refuses, before any job, a schema that an estimator cannot learn from. */
  static void check(SampleParams<?> stage, StructType schema, Plan plan) {
    Stages.label(stage, schema);
    plan.check(schema, Stages.key(stage, schema));
    if (!stage.getSplitCol().isEmpty()) {
      Names.require("the split column", stage.getSplitCol(), List.of(schema.fieldNames()));
      if (stage.isSet(stage.trainDefective()) || stage.isSet(stage.trainGood())) {
        throw new InputException(
            "Cannot use both splitCol and sample sizes: the split says which dies train.");
      }
    }
    if (!Stages.readsColumns(stage)) {
      Tests.vectorField(schema, stage.getFeaturesCol());
      return;
    }
    List<String> tests = Tests.inColumns(schema, List.of(stage.getInputCols())).names();
    if (Names.find(stage.getLabelCol(), tests).isPresent()) {
      throw new InputException(
          "Cannot use the label '"
              + stage.getLabelCol()
              + "' as a test: take it out of inputCols.");
    }
    plan.check(tests);
  }

  static Training training(SampleParams<?> stage, Dataset<?> dataset, Plan plan) {
    Dies given =
        Stages.dies(stage, dataset.toDF()).labelledBy(Stages.label(stage, dataset.schema()));
    plan.check(given.tests().names());
    Dies dies = Batches.assign(given, plan.tuning().batching());
    Splitter splitter =
        stage.getSplitCol().isEmpty()
            ? Splitter.drawn(dies, Holdout.NONE, stage.getSeed())
            : Splitter.given(dies, col(Names.quoted(stage.getSplitCol())), stage.getSeed());
    return new Training(dies, splitter, plan);
  }

  /** Fits, and logs what the user must know. */
  static Screen screen(SampleParams<?> stage, Dataset<?> dataset, Plan plan) {
    try (Training training = training(stage, dataset, plan)) {
      Screen screen =
          training.fit().get(0).screen().noting(provenance(stage, dataset.sparkSession()));
      screen.warnings().forEach(LoggerFactory.getLogger(stage.getClass())::warn);
      return screen;
    }
  }

  /** The settings and versions behind a model. */
  private static Map<String, String> provenance(Params stage, SparkSession spark) {
    Map<String, String> notes = new TreeMap<>();
    for (Param<?> param : stage.params()) {
      if (stage.isDefined(param) && !param.name().equals("inputCols")) {
        Object value = stage.getOrDefault(param);
        notes.put(
            param.name(), value instanceof String[] all ? String.join(",", all) : value.toString());
      }
    }
    notes.put("waferscreen", Version.current());
    notes.put("spark", spark.version());
    return notes;
  }
}
