package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private static final String LOT = "data-samples/lot";
  @TempDir static Path shared;
  @TempDir Path folder;

  /** The sample lot through {@code run}, and through {@code score} with the model of that run. */
  private static Path run;

  private static JsonNode summary;
  private static JsonNode scored;

  /** A model of the paper's method on the sample lot. */
  private static Path paper;

  private static JsonNode paperSummary;

  @BeforeAll
  static void runOnce() throws IOException {
    run = shared.resolve("run");
    summary = Cli.summary(run, "run", LOT, "--explain");
    scored = Cli.summary(shared.resolve("score"), "score", LOT, "--model", run);
    paper = shared.resolve("paper");
    paperSummary = Cli.summary(paper, "fit --config conf/paper.properties", LOT);
  }

  private static Confusion recount(Dataset<Row> predictions) {
    Row counts =
        predictions
            .selectExpr(
                "count_if(label = 1 and prediction = 1)",
                "count_if(label = 0 and prediction = 1)",
                "count_if(label = 0 and prediction = 0)",
                "count_if(label = 1 and prediction = 0)")
            .first();
    return new Confusion(
        counts.getLong(0), counts.getLong(1), counts.getLong(2), counts.getLong(3));
  }

  @Test
  void runComparesTwoMethodsAndPat() {
    assertThat(summary.get("methods").findValuesAsText("method"))
        .containsExactly("weighted", "paper", "pat");
  }

  @Test
  void theSummaryCountsWhatThePredictionsHold() {
    Dataset<Row> predictions = Cli.predictions(run);

    assertThat(Cli.confusion(summary.get("holdout")))
        .isEqualTo(recount(predictions.where("part = 'holdout'")));
    assertThat(Cli.confusion(summary.get("tuned")))
        .isEqualTo(recount(predictions.where("part in ('train', 'tune')")));
  }

  @Test
  void fiveWholeWafersOfFifteenAreHeldOut() {
    assertThat(
            Cli.predictions(run).where("part = 'holdout'").groupBy("wafer").count().collectAsList())
        .hasSize(5)
        .allMatch(wafer -> wafer.getLong(1) == 600);
  }

  @Test
  void explainGivesEveryFlaggedDieAReason() {
    assertThat(Cli.predictions(run).where("prediction = 1 and reasons = ''").isEmpty()).isTrue();
  }

  @Test
  void batchesCsvHasAHeaderAndARowForEachWafer() throws IOException {
    assertThat(Files.readAllLines(run.resolve("batches.csv"))).hasSize(1 + 15);
  }

  @Test
  void scoreRepeatsThePredictionsOfTheRun() {
    String[] columns = {"wafer", "x", "y", "score", "prediction"};

    assertThat(TestSpark.sorted(Cli.predictions(shared.resolve("score")), columns))
        .isEqualTo(TestSpark.sorted(Cli.predictions(run), columns));
  }

  @Test
  void scoringTheTrainingLotIsNoHoldout() {
    assertThat(scored.get("warnings").toString()).contains("no true holdout");
  }

  @Test
  void inspectShowsTheModelOfAResultWithItsUnits() {
    assertThat(Cli.ok("inspect", run))
        .contains(summary.at("/cics/0/test").asText(), summary.at("/cics/0/units").asText());
  }

  @Nested
  class ScoringALotWithoutLabels {
    private static JsonNode blind;

    @BeforeAll
    static void score(@TempDir Path here) throws IOException {
      Path lot = here.resolve("lot");
      Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --unlabelled --out", lot);
      blind = Cli.summary(here.resolve("out"), "score", lot, "--model", paper);
    }

    @Test
    void flagsSomeDies() {
      assertThat(blind.get("flagged").asInt()).isBetween(5, 120);
    }

    @Test
    void givesNoFigures() {
      assertThat(blind.get("holdout").isNull()).isTrue();
    }
  }

  @Nested
  class Retuning {
    private static Path out;
    private static JsonNode retuned;

    @BeforeAll
    static void retune(@TempDir Path here) throws IOException {
      Path lot = here.resolve("lot");
      out = here.resolve("out");
      Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --out", lot);
      retuned = Cli.summary(out, "score", lot, "--retune --objective budget:50% --model", paper);
    }

    @Test
    void keepsTheCics() {
      assertThat(retuned.get("cics")).isEqualTo(paperSummary.get("cics"));
    }

    @Test
    void countsEveryDieAsTuned() {
      assertThat(Cli.confusion(retuned.get("tuned"))).isEqualTo(recount(Cli.predictions(out)));
    }

    @Test
    void warnsThatItsFiguresAreBestCase() {
      assertThat(retuned.get("warnings").toString()).contains("best-case");
    }
  }

  @Nested
  class RankingTheTestsOfOneStep {
    @TempDir static Path out;
    private static JsonNode ranked;

    @BeforeAll
    static void rank() throws IOException {
      ranked = Cli.summary(out, "rank", LOT, "--method paper --features S1_* --tolerance 0.1");
    }

    private static JsonNode firstStep(Predicate<JsonNode> wanted) {
      return ranked.at("/shortlist/steps").findParents("tune_kappa").stream()
          .filter(wanted)
          .findFirst()
          .orElseThrow();
    }

    @Test
    void namesTheSmallestSetWithinTheTolerance() {
      JsonNode full = firstStep(step -> step.get("cics").asInt() == ranked.get("cics").size());
      double enough = full.get("tune_kappa").asDouble() - 0.1;
      JsonNode smallest = firstStep(step -> step.get("tune_kappa").asDouble() >= enough);

      assertThat(ranked.at("/shortlist/tests")).hasSize(smallest.get("tests").asInt());
    }

    @Test
    void writesAHeaderAndARowForEachOfThe24Tests() throws IOException {
      assertThat(Files.readAllLines(out.resolve("ranking.csv"))).hasSize(1 + 24);
    }
  }

  @Nested
  class ATableWithOddNamesAndWordsAsLabels {
    private static JsonNode result;

    @BeforeAll
    static void run(@TempDir Path here) throws IOException {
      String dies =
          IntStream.range(0, 60)
              .mapToObj(i -> i % 3 == 0 ? "1,1,1,Fail" : (i + 2) + "," + (i + 3) + ",0,PASS")
              .collect(Collectors.joining("\n"));
      Path csv =
          Files.writeString(here.resolve("a b[1].csv"), "v.1,a `b`,\u00e9t\u00e9,Result\n" + dies);
      result =
          Cli.summary(here.resolve("out [x]"), "run", csv, "--label result --good pass --top 3");
    }

    @Test
    void keepsTheNamesOfItsTests() {
      assertThat(result.get("cics").findValuesAsText("test"))
          .containsExactly("v.1", "a `b`", "\u00e9t\u00e9");
    }

    @Test
    void isLearnedWithoutAMistake() {
      assertThat(Cli.confusion(result.get("holdout")))
          .as("all 6 defective dies caught, all 12 good ones passed")
          .isEqualTo(new Confusion(6, 0, 12, 0));
    }
  }

  /**
   * The first 30 of 40 dies get a label. The die 0 gets it twice, the die 1 also gets the opposite
   * one, and one label is for no die.
   */
  @Nested
  class LaterLabels {
    private static JsonNode result;

    @BeforeAll
    static void fit(@TempDir Path here) throws IOException {
      Path dies = Files.writeString(here.resolve("sort.csv"), "wafer,x,y,t\n" + rows("3", 40));
      Path labels =
          Files.writeString(
              here.resolve("final.csv"),
              """
              Wafer ID,X_COORD,Y_COORD,label
              03,0,0,0
              03,1,0,0
              03,99,0,1
              """
                  + rows("03", 30));
      result = Cli.summary(here.resolve("out"), "fit", dies, "--method paper --labels", labels);
    }

    /** The last cell, a reading or a label, is 1 where x is odd. */
    private static String rows(String wafer, int dies) {
      return IntStream.range(0, dies)
          .mapToObj(x -> wafer + "," + x + ",0," + x % 2)
          .collect(Collectors.joining("\n"));
    }

    @Test
    void multiplyNoDie() {
      assertThat(result.get("dies").asInt()).isEqualTo(40);
    }

    @Test
    void areCountedByHowTheyMatch() {
      JsonNode labels = result.at("/input/labels");

      assertThat(labels.get("matched").asInt()).isEqualTo(29);
      assertThat(labels.get("unmatched").asInt()).isEqualTo(10);
      assertThat(labels.get("conflicting").asInt()).isEqualTo(1);
      assertThat(labels.get("unused").asInt()).isEqualTo(1);
    }

    @Test
    void landOnTheirOwnDies() {
      assertThat(result.at("/holdout/kappa").asDouble()).isEqualTo(1);
    }
  }

  @Test
  void everyJobFileNamesOnlyKnownOptions() throws IOException {
    List<File> jobs =
        List.of(
            new File("conf")
                .listFiles(
                    (dir, name) -> name.endsWith(".properties") && !name.startsWith("log4j")));

    assertThat(jobs).isNotEmpty();
    for (File job : jobs) {
      assertThat(Cli.refused("run nowhere --config", job, "--out", folder))
          .contains("Cannot find the input nowhere");
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 0.9, 1", "false, 0, 0.4"})
  void aJointModelLearnsABadEdgeOnlyIfItMayUsePlaces(
      boolean places, double leastKappa, double mostKappa) throws IOException {
    TestSpark.session()
        .range(0, 2400, 1, 2)
        .selectExpr("int(id / 400) wafer", "id % 20 x", "int(id % 400 / 20) y", "randn(1) idd")
        .selectExpr("*", "int(y >= 17 or idd > 2) label")
        .write()
        .parquet(folder.resolve("lot").toString());

    JsonNode holdout =
        Cli.summary(
                folder.resolve("out"),
                "fit --max-cics 12 --use-places",
                places,
                folder.resolve("lot"))
            .get("holdout");

    // Nine in ten defects show only by their place.
    assertThat(holdout.get("kappa").asDouble()).isBetween(leastKappa, mostKappa);
  }

  @Nested
  class TheSparkJobsOfARun {
    private static List<String> jobs;

    @BeforeAll
    static void run(@TempDir Path out) {
      jobs = SparkJobs.of(() -> Cli.ok("run", LOT, "--out", out));
    }

    @Test
    void areFew() {
      assertThat(jobs).hasSizeLessThanOrEqualTo(12);
    }

    @Test
    void areAllNamed() {
      assertThat(jobs)
          .contains(
              "Waferscreen: Learning by the weighted method", "Waferscreen: Writing predictions")
          .allMatch(name -> name.startsWith("Waferscreen: "));
    }
  }
}
