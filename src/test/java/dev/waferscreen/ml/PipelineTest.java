package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The stages inside MLlib's Pipelines and model selection. They learn from six wafers of the sample
 * lot, and score the others.
 */
class PipelineTest {
  @TempDir static Path root;
  private final Dataset<Row> lot = TestSpark.sampleLot();
  private final Dataset<Row> known = lot.where("wafer <= 6");
  private final Dataset<Row> fresh = lot.where("wafer > 6");
  private final String[] tests = Lots.tests(lot);

  private PipelineModel reloaded(PipelineStage... stages) throws IOException {
    Path folder = Files.createTempDirectory(root, "saved");
    Pipeline pipeline = new Pipeline().setStages(stages);
    pipeline.save(folder.resolve("pipeline").toString());
    Pipeline.load(folder.resolve("pipeline").toString())
        .fit(known)
        .save(folder.resolve("model").toString());
    return PipelineModel.load(folder.resolve("model").toString());
  }

  @Test
  void crossValidationPicksTheBetterParams() {
    CicClassifier classifier = new CicClassifier().setInputCols(tests);
    ParamMap[] grid =
        new ParamGridBuilder().addGrid(classifier.bins(), new int[] {3, 1000}).build();

    CrossValidatorModel best =
        new CrossValidator()
            .setEstimator(classifier)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new KappaEvaluator())
            .setNumFolds(2)
            .fit(known);

    assertThat(best.avgMetrics()[1]).isGreaterThan(best.avgMetrics()[0] + 0.2);
    assertThat(new BinaryClassificationEvaluator().evaluate(best.transform(fresh)))
        .isGreaterThan(0.65);
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class ASavedWeightedPipeline {
    private PipelineModel model;
    private Dataset<Row> scored;
    private List<Row> dies;

    @BeforeAll
    void score() throws IOException {
      model = reloaded(new WeightedCicClassifier().setInputCols(tests).setReasonsCol("why"));
      scored = model.transform(fresh);
      dies = scored.select("score", "why", "probability", "label").collectAsList();
    }

    @Test
    void addsTheColumnsThatItsSchemaPromises() {
      assertThat(scored.schema().fieldNames())
          .containsExactly(model.transformSchema(fresh.schema()).fieldNames());
    }

    @Test
    void predictsNewWafers() {
      assertThat(new KappaEvaluator().evaluate(scored)).isGreaterThan(0.7);
    }

    @Test
    void givesReasonsWhosePointsAddUpToTheScore() {
      Pattern points = Pattern.compile("\\(\\+(\\d+)\\)");
      for (Row die : dies) {
        double sum =
            points
                .matcher(die.<String>getAs("why"))
                .results()
                .mapToDouble(match -> Integer.parseInt(match.group(1)))
                .sum();
        assertThat(sum).isEqualTo(die.<Double>getAs("score"));
      }
    }

    @Test
    void givesProbabilitiesThatAddUpToTheDefects() {
      double expected =
          dies.stream().mapToDouble(die -> die.<Vector>getAs("probability").apply(1)).sum();
      double defects = dies.stream().mapToDouble(die -> die.<Integer>getAs("label")).sum();
      assertThat(expected).isCloseTo(defects, withinPercentage(20));
    }
  }

  @Test
  void theSelectorFeedsAnyClassifier() throws IOException {
    PipelineModel model =
        reloaded(
            new CicSelector().setInputCols(tests).setMethod("weighted").setMaxTests(12),
            new LogisticRegression().setFeaturesCol("selectedFeatures").setMaxIter(10));

    assertThat(((CicSelectorModel) model.stages()[0]).selectedTests())
        .hasSizeBetween(6, 12)
        .isSubsetOf(tests);
    assertThat(new BinaryClassificationEvaluator().evaluate(model.transform(fresh)))
        .isGreaterThan(0.6);
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class ASavedModelThatScalesWithinWafers {
    private CicModel scaled;

    @BeforeAll
    void fit() throws IOException {
      scaled =
          (CicModel)
              reloaded(new WeightedCicClassifier().setInputCols(tests).setScaleWithin("wafer"))
                  .stages()[0];
    }

    @Test
    void carriesOverToALotThatHasShiftedByThreeSigmas() {
      Dataset<Row> shifted =
          SimulateCommand.dies(
              TestSpark.session(),
              new Simulation(2400, 48, 600, Simulation.Defects.MIXED, 3, 9, 0));
      CicModel unscaled = new WeightedCicClassifier().setInputCols(tests).fit(known);
      assertThat(new KappaEvaluator().evaluate(unscaled.transform(shifted))).isLessThan(0.1);
      assertThat(new KappaEvaluator().evaluate(scaled.transform(shifted))).isGreaterThan(0.35);
    }

    @Test
    void hasItsLimitsInSigmas() {
      assertThat(TestSpark.sorted(scaled.cics(), "units")).containsOnly("sigma");
    }

    @Test
    void cannotBeExported() {
      assertThatThrownBy(scaled::toJson)
          .hasMessageContaining("sigmas from the median of the die's own wafer");
    }
  }

  @Test
  void theScalerTellsWafersOfDifferentLotsApart() {
    Dataset<Row> table =
        TestSpark.table(
            "lot string, wafer int, t double",
            RowFactory.create("A", 3, 1.0),
            RowFactory.create("A", 3, 3.0),
            RowFactory.create("A", 3, null),
            RowFactory.create("B", 3, 10.0),
            RowFactory.create("B", 3, 30.0));

    DriftScaler scaler = new DriftScaler().setInputCols("t").setOutputCols("z").setScaleBy("mean");

    assertThat(TestSpark.tuples(scaler.transform(table), "lot", "t", "z"))
        .containsExactlyInAnyOrder(
            tuple("A", 1.0, -1.0),
            tuple("A", 3.0, 1.0),
            tuple("A", null, null),
            tuple("B", 10.0, -1.0),
            tuple("B", 30.0, 1.0));
  }

  @Test
  void theScalersNewColumnsComeInTheGivenOrderAndInSigmas() {
    String[] outputs = {"f", "e", "d", "c", "b", "a"};
    DriftScaler scaler =
        new DriftScaler().setInputCols(Arrays.copyOf(tests, 6)).setOutputCols(outputs);

    Dataset<Row> scaled = scaler.transform(known);

    assertThat(scaled.columns()).startsWith(known.columns()).endsWith(outputs);
    assertThat(ColumnMetadata.test(scaled.schema().apply("a")).units()).isEqualTo("sigma");
  }

  @Test
  void retuningKeepsTheCicsAndReplacesTheCutoffs() {
    CicModel model = new CicClassifier().setInputCols(tests).setBatchCols("wafer").fit(known);

    CicModel retuned = model.retune(fresh);

    assertThat(TestSpark.sorted(retuned.cics())).isEqualTo(TestSpark.sorted(model.cics()));
    assertThat(TestSpark.sorted(retuned.batchCutoffs(), "wafer")).hasSize(9).doesNotContain("1");
  }

  /** Wafer 0 trains. Wafer 1 needs one Cic to flag a die, and wafer 2 needs both. */
  @Nested
  class WhereWafersNeedTheirOwnCutoffs {
    private final Dataset<Row> table =
        TestSpark.session()
            .range(90)
            .selectExpr(
                "'A' lot",
                "cast(id / 30 as int) wafer",
                "cast(id % 3 = 0 as int) label",
                "if(id < 30, 'train', 'tune') subset",
                "cast(id % 3 = 0 or id >= 60 as double) a",
                "cast(id % 3 = 0 and (id < 30 or id >= 60) as double) b");
    private final CicClassifier classifier =
        new CicClassifier().setInputCols("a", "b").setTop(2).setSplitCol("subset");
    private final KappaEvaluator kappa = new KappaEvaluator();

    @Test
    void aWafersCutoffHoldsOnlyInItsLot() {
      CicModel byWafer = classifier.setBatchCols("wafer").fit(table);

      assertThat(kappa.evaluate(byWafer.transform(table))).isEqualTo(1);
      assertThat(kappa.evaluate(byWafer.transform(table.withColumn("lot", lit("B")))))
          .isLessThan(0.8);
    }

    @Test
    void aRunsCutoffHoldsOnlyInItsTable() {
      CicModel byRun = classifier.setBatchSize(30).fit(table);

      assertThat(kappa.evaluate(byRun.transform(table))).isEqualTo(1);
      assertThat(kappa.evaluate(byRun.transform(table.limit(89)))).isLessThan(0.8);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"label | Cannot use the label 'label' as a test", "lot | not numeric"})
  void refusesAColumnThatCannotBeATest(String column, String message) {
    assertThatThrownBy(() -> new CicClassifier().setInputCols(column).fit(lot))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"lable | The nearest name is 'label'", "wafer | a label is 1 for defective"})
  void refusesAColumnThatCannotBeTheLabel(String column, String message) {
    assertThatThrownBy(() -> new CicClassifier().setInputCols(tests).setLabelCol(column).fit(lot))
        .hasMessageContaining(message);
  }
}
