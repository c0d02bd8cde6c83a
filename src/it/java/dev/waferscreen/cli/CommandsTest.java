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
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  private static Confusion counts(JsonNode figures) {
    ToLongFunction<String> count = name -> figures.required(name).asLong();
    return new Confusion(
        count.applyAsLong("tp"),
        count.applyAsLong("fp"),
        count.applyAsLong("tn"),
        count.applyAsLong("fn"));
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

    assertThat(counts(summary.get("holdout")))
        .isEqualTo(recount(predictions.where("part = 'holdout'")));
    assertThat(counts(summary.get("tuned")))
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

  @Test
  void aModelFlagsDiesOfALotWithoutLabelsButGivesNoFigures() throws IOException {
    Path lot = folder.resolve("lot");
    Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --unlabelled --out", lot);

    JsonNode blind = Cli.summary(folder.resolve("out"), "score", lot, "--model", paper);

    assertThat(blind.get("holdout").isNull()).isTrue();
    assertThat(blind.get("flagged").asInt()).isBetween(5, 120);
  }

  @Test
  void retuningKeepsTheCicsAndGivesBestCaseFigures() throws IOException {
    Path lot = folder.resolve("lot");
    Path out = folder.resolve("out");
    Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --out", lot);

    JsonNode retuned =
        Cli.summary(out, "score", lot, "--retune --objective budget:50% --model", paper);

    assertThat(retuned.get("cics")).isEqualTo(paperSummary.get("cics"));
    assertThat(counts(retuned.get("tuned"))).isEqualTo(recount(Cli.predictions(out)));
    assertThat(retuned.get("warnings").toString()).contains("best-case");
  }

  @Test
  void rankNamesTheSmallestSetWithinTheTolerance() throws IOException {
    JsonNode result =
        Cli.summary(folder, "rank", LOT, "--method paper --features S1_* --tolerance 0.1");
    List<JsonNode> steps = result.at("/shortlist/steps").findParents("tune_kappa");
    double full =
        steps.stream()
            .filter(step -> step.get("cics").asInt() == result.get("cics").size())
            .findFirst()
            .orElseThrow()
            .get("tune_kappa")
            .asDouble();

    assertThat(
            steps.stream()
                .filter(step -> step.get("tune_kappa").asDouble() >= full - 0.1)
                .findFirst()
                .orElseThrow()
                .get("tests")
                .asInt())
        .isEqualTo(result.at("/shortlist/tests").size());
    assertThat(Files.readAllLines(folder.resolve("ranking.csv"))).hasSize(1 + 24);
  }

  @Test
  void oddNamesAndWordsAsLabelsJustWork() throws IOException {
    String dies =
        IntStream.range(0, 60)
            .mapToObj(i -> i % 3 == 0 ? "1,1,1,Fail" : (i + 2) + "," + (i + 3) + ",0,PASS")
            .collect(Collectors.joining("\n"));
    Path csv =
        Files.writeString(folder.resolve("a b[1].csv"), "v.1,a `b`,\u00e9t\u00e9,Result\n" + dies);

    JsonNode result =
        Cli.summary(folder.resolve("out [x]"), "run", csv, "--label result --good pass --top 3");

    assertThat(result.get("cics").findValuesAsText("test"))
        .containsExactly("v.1", "a `b`", "\u00e9t\u00e9");
    assertThat(counts(result.get("holdout")))
        .as("all 6 defective dies caught, all 12 good ones passed")
        .isEqualTo(new Confusion(6, 0, 12, 0));
  }

  @Test
  void laterLabelsAreJoinedWithoutMultiplyingDies() throws IOException {
    Path dies =
        Files.writeString(
            folder.resolve("sort.csv"),
            "wafer,x,y,t\n"
                + IntStream.range(0, 40)
                    .mapToObj(i -> "3," + i + ",0," + i % 2)
                    .collect(Collectors.joining("\n")));
    Path labels =
        Files.writeString(
            folder.resolve("final.csv"),
            "Wafer ID,X_COORD,Y_COORD,label\n03,0,0,0\n03,1,0,0\n03,99,0,1\n"
                + IntStream.range(0, 30)
                    .mapToObj(i -> "03," + i + ",0," + i % 2)
                    .collect(Collectors.joining("\n")));

    JsonNode result =
        Cli.summary(folder.resolve("out"), "fit", dies, "--method paper --labels", labels);

    assertThat(result.get("dies").asInt()).isEqualTo(40);
    assertThat(result.at("/input/labels").toString())
        .contains("\"matched\":29,\"unmatched\":10,\"conflicting\":1,\"unused\":1");
    assertThat(result.at("/holdout/kappa").asDouble()).isEqualTo(1);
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
  @ValueSource(booleans = {true, false})
  void aJointModelLearnsABadEdgeOnlyIfItMayUsePlaces(boolean places, @TempDir Path here)
      throws IOException {
    TestSpark.session()
        .range(0, 2400, 1, 2)
        .selectExpr("int(id / 400) wafer", "id % 20 x", "int(id % 400 / 20) y", "randn(1) idd")
        .selectExpr("*", "int(y >= 17 or idd > 2) label")
        .write()
        .parquet(here.resolve("lot").toString());

    JsonNode holdout =
        Cli.summary(
                here.resolve("out"), "fit --max-cics 12 --use-places", places, here.resolve("lot"))
            .get("holdout");

    // Nine in ten defects show only by their place.
    assertThat(holdout.get("kappa").asDouble()).isBetween(places ? 0.9 : 0, places ? 1 : 0.4);
  }

  @Test
  void aRunNamesEveryJobAndMakesFew() {
    assertThat(SparkJobs.of(() -> Cli.ok("run", LOT, "--out", folder)))
        .hasSizeLessThanOrEqualTo(12)
        .contains(
            "Waferscreen: Learning by the weighted method", "Waferscreen: Writing predictions")
        .allMatch(name -> name.startsWith("Waferscreen: "));
  }
}
