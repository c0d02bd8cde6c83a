package dev.waferscreen.internal.learn;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.model.format.SavedModelFormat;
import dev.waferscreen.internal.model.format.SqlExport;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.WeightedCicClassifier;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingTest {
  @TempDir Path folder;

  /** Of the four corners of a and b, only that where both are 1 is defective. */
  private static final Dataset<Row> CORNERS =
      TestSpark.session()
          .range(80)
          .selectExpr("double(id % 2) a", "double(int(id / 2) % 2) b", "int(id % 4 = 3) label");

  /** A method that knows its one Cic in advance. */
  private record Given(String name, List<String> tests) implements Method {
    @Override
    public Sizes sizes(long defective, long good) {
      return new Sizes(1, 1, 0);
    }

    @Override
    public Learner start(Split split, FittedModel.Inputs inputs) {
      if (tests.isEmpty()) {
        throw new InputException("It has no test.");
      }
      List<Condition> all =
          tests.stream()
              .map(test -> new Condition(test, 0.5, Double.POSITIVE_INFINITY, true))
              .toList();
      Scorer scorer = new Scorer(List.of(new Cic(all, 7, 1, 0)));
      return new Learner() {
        @Override
        public Result fit(TuneSettings tuning) {
          ScoreAggregation scores = ScoreAggregation.of(split.dies(), scorer);
          CutoffTuning cutoffs = CutoffTuning.of(split, scorer, scores, TunedOn.TUNE, tuning);
          FittedModel model =
              new FittedModel(
                  new FittedModel.Learned(
                      name, scorer, new Ranking(List.of(), List.of(), 1, 1), List.of()),
                  cutoffs.cutoffs(),
                  null,
                  inputs,
                  Map.of());
          return new Result(
              new TunedModel(model, split, scores, cutoffs),
              new MissingValueLeaks(2),
              List.of(),
              List.of());
        }

        @Override
        public Result fit(TuneSettings tuning, int most) {
          return fit(tuning);
        }
      };
    }
  }

  private static List<TunedModel> fit(Warnings warnings, Method... methods) {
    DieTable given =
        new DieTable(
            CORNERS,
            TestColumns.inColumns(CORNERS.schema(), List.of("a", "b")),
            DieKey.of(List.of()));
    DieTable dies = BatchKeys.assign(given.labelledBy(col("label")), Batching.NONE);
    TrainingPlan plan = new TrainingPlan(List.of(methods), DriftScaling.NONE, TuneSettings.DEFAULT);
    try (Training training = new Training(dies, Splitter.drawn(dies, Holdout.NONE, 1), plan)) {
      return training.fit(warnings);
    }
  }

  private static final Warnings WARNINGS = new Warnings();
  private static List<TunedModel> ranked;

  /** The model with one Cic on both tests, as fitted and after being saved and read. */
  private static FittedModel both;

  private static CicModel reloaded;

  @BeforeAll
  static void fitFourMethods() {
    ranked =
        fit(
            WARNINGS,
            new Given("one", List.of("a")),
            new Given("both", List.of("a", "b")),
            new Given("none", List.of()),
            new Given("same", List.of("a")));
    both = ranked.get(0).model();
    reloaded =
        ((ModelFiles.Reader<CicModel>) CicModel.read())
            .build("m", SavedModelFormat.write(both))
            .setReasonsCol("why");
    reloaded.set(reloaded.inputCols(), new String[] {"a", "b"});
  }

  @Test
  void theBestModelComesFirstAndInATieTheLaterMethod() {
    assertThat(ranked)
        .extracting(fit -> fit.model().method())
        .containsExactly("both", "same", "one");
  }

  @Test
  void aNoticeOfTheFitDoesNotComeBackFromDiskAsALeak() {
    Warning leak = new Warning(Warning.Kind.LEAK, "A leak.");
    FittedModel model =
        both.withWarnings(List.of(leak, new Warning(Warning.Kind.LEFT_OUT, "A notice.")));

    assertThat(SavedModelFormat.read(SavedModelFormat.write(model)).learned().warnings())
        .containsExactly(leak);
  }

  @Test
  void aMethodWithoutAModelLeavesAWarning() {
    assertThat(WARNINGS.list())
        .extracting(Warning::text)
        .containsExactly("The none method gave no model. It has no test.");
  }

  @Test
  void aCicOnTwoTestsScoresOnlyWhereBothHoldInSparkAndInSql() {
    String sql = SqlExport.sqlScore(both, SqlExport.Dialect.SPARK);
    assertThat(
            reloaded
                .transform(CORNERS.distinct())
                .selectExpr("a", "b", "score", sql, "why")
                .collectAsList())
        .containsExactlyInAnyOrder(
            RowFactory.create(0.0, 0.0, 0.0, 0, ""),
            RowFactory.create(0.0, 1.0, 0.0, 0, ""),
            RowFactory.create(1.0, 0.0, 0.0, 0, ""),
            RowFactory.create(1.0, 1.0, 7.0, 7, "(a >= 0.5) and (b >= 0.5) (+7)"));
  }

  @Test
  void aCicOnTwoTestsKeepsBothConditionsInTheExportedJson() {
    PortableModel portable = PortableModel.fromJson(reloaded.toJson());
    assertThat(portable.score(Map.of("a", 1, "b", 1))).isEqualTo(7);
    assertThat(portable.score(Map.of("a", 1, "b", 0))).isZero();
  }

  @Test
  void theTableOfCicsHasTheSecondConditionInAColumnOfItsOwn() {
    assertThat(reloaded.cics().select("test", "and").collectAsList())
        .containsExactly(RowFactory.create("a", "(b >= 0.5)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "wafer"})
  void fitWarnsOfACicThatRepeatsTheTestersLimit(String scaleWithin) throws IOException {
    Dataset<Row> lot =
        TestSpark.session()
            .range(200)
            .selectExpr(
                "1 wafer", "int(id % 10 = 0) label", "if(id % 10 = 0, 5, 1) + id % 7 / 10 vdd")
            .withMetadata(
                "vdd",
                ColumnMetadata.of(new TestDefinition("vdd", "V", 0, 2), DataTypes.DoubleType)
                    .metadata());

    new WeightedCicClassifier()
        .setInputCols("vdd")
        .setScaleWithin(scaleWithin)
        .fit(lot)
        .save(folder.resolve("m").toString());

    assertThat(CicModel.load(folder.resolve("m").toString()).warnings().toString())
        .contains("had failed already: 'vdd'");
  }
}
