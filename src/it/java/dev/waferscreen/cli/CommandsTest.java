package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String LOT = "data-samples/lot";
  @TempDir Path folder;

  private static String recount(Dataset<Row> predictions) {
    return predictions
        .selectExpr(
            "count_if(label = 1 and prediction = 1)",
            "count_if(label = 0 and prediction = 1)",
            "count_if(label = 0 and prediction = 0)",
            "count_if(label = 1 and prediction = 0)")
        .first()
        .mkString("/");
  }

  @Test
  void runCountsItsOwnPredictionsAndScoreRepeatsThem() throws IOException {
    Path run = folder.resolve("run");
    JsonNode summary = Cli.summary(run, "run", LOT, "--explain");
    Dataset<Row> predictions = Cli.predictions(run);

    assertThat(summary.get("methods").findValuesAsText("method"))
        .containsExactly("weighted", "paper", "pat");
    assertThat(Cli.counts(summary.get("holdout")))
        .isEqualTo(recount(predictions.where("part = 'holdout'")));
    assertThat(Cli.counts(summary.get("tuned")))
        .isEqualTo(recount(predictions.where("part in ('train', 'tune')")));
    assertThat(predictions.where("part = 'holdout'").groupBy("wafer").count().collectAsList())
        .hasSize(5)
        .allMatch(wafer -> wafer.getLong(1) == 600);
    assertThat(predictions.where("prediction = 1 and reasons = ''").isEmpty()).isTrue();
    assertThat(Files.readAllLines(run.resolve("batches.csv"))).hasSize(16);

    JsonNode again = Cli.summary(folder.resolve("score"), "score", LOT, "--model", run);
    assertThat(
            TestSpark.sorted(
                Cli.predictions(folder.resolve("score")), "wafer", "x", "y", "score", "prediction"))
        .isEqualTo(TestSpark.sorted(predictions, "wafer", "x", "y", "score", "prediction"));
    assertThat(again.get("warnings").toString()).contains("no true holdout");
    assertThat(Cli.ok("inspect", run))
        .contains(summary.at("/cics/0/test").asText(), summary.at("/cics/0/units").asText());
  }

  @Test
  void aModelScoresAnUnlabelledLotAndIsRetunedOnALabelledOne() throws IOException {
    Path model = folder.resolve("model");
    JsonNode fitted = Cli.summary(model, "fit --config conf/paper.properties", LOT);
    Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --unlabelled --out", folder.resolve("blind"));
    Cli.ok("simulate --dies 1200 --tests 48 --seed 5 --out", folder.resolve("known"));

    JsonNode blind =
        Cli.summary(folder.resolve("a"), "score", folder.resolve("blind"), "--model", model);
    JsonNode retuned =
        Cli.summary(
            folder.resolve("b"),
            "score",
            folder.resolve("known"),
            "--retune --objective budget:50% --model",
            model);

    assertThat(blind.get("holdout").isNull()).isTrue();
    assertThat(blind.get("flagged").asInt()).isBetween(5, 120);
    assertThat(retuned.get("cics")).isEqualTo(fitted.get("cics"));
    assertThat(Cli.counts(retuned.get("tuned")))
        .isEqualTo(recount(Cli.predictions(folder.resolve("b"))));
    assertThat(retuned.get("warnings").toString()).contains("best-case");
  }

  @Test
  void rankNamesTheSmallestSetWithinTheTolerance() throws IOException {
    JsonNode summary =
        Cli.summary(folder, "rank", LOT, "--method paper --features S1_* --tolerance 0.1");
    List<JsonNode> steps = summary.at("/shortlist/steps").findParents("tune_kappa");
    double full =
        steps.stream()
            .filter(step -> step.get("cics").asInt() == summary.get("cics").size())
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
        .isEqualTo(summary.at("/shortlist/tests").size());
    assertThat(Files.readAllLines(folder.resolve("ranking.csv"))).hasSize(25);
  }

  @Test
  void oddNamesAndWordsAsLabelsJustWork() throws IOException {
    String dies =
        IntStream.range(0, 60)
            .mapToObj(i -> i % 3 == 0 ? "1,1,1,Fail" : (i + 2) + "," + (i + 3) + ",0,PASS")
            .collect(Collectors.joining("\n"));
    Path csv =
        Files.writeString(folder.resolve("a b[1].csv"), "v.1,a `b`,\u00e9t\u00e9,Result\n" + dies);

    JsonNode summary =
        Cli.summary(folder.resolve("out [x]"), "run", csv, "--label result --good pass --top 3");

    assertThat(summary.get("cics").findValuesAsText("test"))
        .containsExactly("v.1", "a `b`", "\u00e9t\u00e9");
    assertThat(Cli.counts(summary.get("holdout"))).isEqualTo("6/0/12/0");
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

    JsonNode summary =
        Cli.summary(folder.resolve("out"), "fit", dies, "--method paper --labels", labels);

    assertThat(summary.get("dies").asInt()).isEqualTo(40);
    assertThat(summary.at("/input/labels").toString())
        .contains("\"matched\":29,\"unmatched\":10,\"conflicting\":1,\"unused\":1");
    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(1);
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
