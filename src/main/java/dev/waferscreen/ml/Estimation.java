package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.check.LotChanges;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.StableTables;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.learn.TrainingPlan;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Version;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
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

  static @Nullable SampleSize size(Params stage, Param<String> param) {
    return stage.isSet(param)
        ? SampleSize.parse(Wording.of(param.name()), stage.getOrDefault(param))
        : null;
  }

  private static TrainingPlan plan(SampleParams<?> stage, Supplier<List<Method>> methods) {
    return new TrainingPlan(methods.get(), Stages.drift(stage), Stages.tuning(stage));
  }

  /** Refuses, before any job, a schema that an estimator cannot learn from. */
  static void check(SampleParams<?> stage, StructType schema, Supplier<List<Method>> methods) {
    CheckedParams.run(() -> check(stage, schema, plan(stage, methods)));
  }

  private static void check(SampleParams<?> stage, StructType schema, TrainingPlan plan) {
    Stages.label(stage, schema);
    plan.check(Stages.keys(stage, schema));
    if (!stage.getSplitCol().isEmpty()) {
      Choices.find("the split column", stage.getSplitCol(), List.of(schema.fieldNames()));
      if (stage.isSet(stage.trainDefective()) || stage.isSet(stage.trainGood())) {
        throw new InputException(
            "Cannot use both splitCol and sample sizes: the split says which dies train.");
      }
    }
    if (!Stages.readsColumns(stage)) {
      TestColumns.vectorField(schema, stage.getFeaturesCol());
      return;
    }
    List<String> tests = TestColumns.inColumns(schema, List.of(stage.getInputCols())).names();
    if (Names.find(stage.getLabelCol(), tests).isPresent()) {
      throw Refusal.of(
          "Cannot use the label '%s' as a test: take it out of inputCols.", stage.getLabelCol());
    }
    plan.check(tests);
  }

  private static Training training(SampleParams<?> stage, Dataset<?> dataset, TrainingPlan plan) {
    DieTable given =
        Stages.dies(stage, StableTables.withSameRows(dataset.toDF()))
            .labelledBy(Stages.label(stage, dataset.schema()));
    plan.check(given.tests().names());
    DieTable dies = BatchKeys.assign(given, plan.tuning().batching());
    Splitter splitter =
        stage.getSplitCol().isEmpty()
            ? Splitter.drawn(dies, Holdout.NONE, stage.getSeed())
            : Splitter.given(dies, col(Names.quoted(stage.getSplitCol())), stage.getSeed());
    return new Training(dies, splitter, plan);
  }

  /** What {@code use} makes of the best model and its learner. The warnings are logged. */
  static <T> T train(
      SampleParams<?> stage,
      Dataset<?> dataset,
      Supplier<List<Method>> methods,
      BiFunction<Learner, TunedModel, T> use) {
    Supplier<T> work =
        () -> {
          Warnings warnings = new Warnings();
          try (Training training = training(stage, dataset, plan(stage, methods))) {
            TunedModel best = training.fit(warnings).get(0);
            best.model().warnings().forEach(warnings::add);
            warnings
                .list()
                .forEach(one -> LoggerFactory.getLogger(stage.getClass()).warn(one.text()));
            return use.apply(training.learner(best), best);
          }
        };
    return JobDescription.during(
        dataset.sparkSession(), "Fitting " + stage.uid(), () -> Refusal.namingParams(work));
  }

  static FittedModel fit(
      SampleParams<?> stage, Dataset<?> dataset, Supplier<List<Method>> methods) {
    return train(
            stage,
            dataset,
            methods,
            (learner, best) -> LotChanges.remembering(best.model(), best.split(), List.of()))
        .noting(provenance(stage, dataset.sparkSession()));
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
