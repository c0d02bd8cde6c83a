package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.check.LotChanges;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.learn.TrainingPlan;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Version;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Fits a model for an estimator. The estimators differ only in the methods that they offer.
 *
 * @param methods makes them from the stage's Params, and may refuse those
 */
record Fitting(SampleParams<?> stage, Supplier<List<Method>> methods) {
  /** The whole of a classifier's {@code fit}. */
  static <E extends Estimator<CicModel> & SampleParams<E>> CicModel fit(
      E classifier, Dataset<?> dataset, Supplier<List<Method>> methods) {
    classifier.transformSchema(dataset.schema());
    Fitting fitting = new Fitting(classifier, methods);
    FittedModel trained =
        fitting.train(
            dataset,
            (learner, best) -> LotChanges.withTrainingLot(best.model(), best.split(), List.of()));
    FittedModel model = trained.withProvenance(fitting.provenance(dataset.sparkSession()));
    return classifier
        .copyValues(new CicModel(classifier.uid(), model), ParamMap.empty())
        .setParent(classifier);
  }

  /** Refuses, before any job, Params or a schema that the estimator cannot learn with. */
  void check(StructType schema) {
    StageCalls.check(() -> check(schema, plan()));
  }

  private void check(StructType schema, TrainingPlan plan) {
    StageInput.label(stage, schema);
    plan.check(StageInput.keys(stage, schema));
    if (!stage.getSplitCol().isEmpty()) {
      Choices.find("the split column", stage.getSplitCol(), List.of(schema.fieldNames()));
      if (stage.isSet(stage.trainDefective()) || stage.isSet(stage.trainGood())) {
        throw new InputException(
            "Cannot use both splitCol and sample sizes: the split says which dies train.");
      }
    }
    StageInput.testFields(stage, schema);
    if (StageInput.readsColumns(stage)) {
      List<String> tests = List.of(stage.getInputCols());
      if (Names.find(stage.getLabelCol(), tests).isPresent()) {
        throw Refusal.of(
            "Cannot use the label '%s' as a test: take it out of inputCols.", stage.getLabelCol());
      }
      plan.check(tests);
    }
  }

  /** Fits the methods, and hands the best model to {@code use} while its learner is still open. */
  <T> T train(Dataset<?> dataset, BiFunction<Learner, TunedModel, T> use) {
    return StageCalls.run(
        "Fitting",
        stage,
        dataset,
        () -> {
          try (Training training = training(dataset, plan())) {
            Warnings warnings = new Warnings();
            TunedModel best = training.fit(warnings).get(0);
            best.model().warnings().forEach(warnings::add);
            StageCalls.log(stage, warnings);
            return use.apply(training.learner(best), best);
          }
        });
  }

  private TrainingPlan plan() {
    return new TrainingPlan(methods.get(), StageParams.drift(stage), StageParams.tuning(stage));
  }

  private Training training(Dataset<?> dataset, TrainingPlan plan) {
    DieTable given =
        StageInput.dies(stage, DeterministicTables.withSameRows(dataset.toDF()))
            .labelledBy(StageInput.label(stage, dataset.schema()));
    plan.check(given.tests().names());
    DieTable dies = BatchKeys.assign(given, plan.tuning().batching());
    Splitter splitter =
        stage.getSplitCol().isEmpty()
            ? Splitter.drawn(dies, Holdout.NONE, stage.getSeed())
            : Splitter.given(dies, col(Names.quoted(stage.getSplitCol())), stage.getSeed());
    return new Training(dies, splitter, plan);
  }

  /** The Params and versions that a saved model records. It lists its tests elsewhere. */
  private Map<String, String> provenance(SparkSession spark) {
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
