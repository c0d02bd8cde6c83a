package dev.waferscreen.cli;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a model remembers of its dies, and says of a later lot. All lots are simulated. */
class NextLotTest {
  private static final String TESTS = "abcdefgh";

  @TempDir static Path folder;
  private static Path guarded;

  /** Three wafers, whose few defective dies are far out in any test but the last two. */
  private static Dataset<Row> lot(int seed) {
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 1200, 1, 1)
            .selectExpr(
                "id",
                "'L" + seed + "' lot",
                "int(id / 400) + 1 wafer",
                "int(id % 20) x",
                "int(id % 400 / 20) y",
                "int(id % 97 = 0) label");
    for (int test = 0; test < TESTS.length(); test++) {
      dies =
          dies.withColumn(
              TESTS.substring(test, test + 1),
              expr(
                  "10 + randn("
                      + (10 * seed + test)
                      + ") + if(id % 6 = "
                      + test
                      + ", 99, 0) * label"));
    }
    return dies.drop("id");
  }

  private static Path fresh() {
    return folder.resolve(UUID.randomUUID().toString());
  }

  private static Path written(Dataset<Row> dies) {
    Path lot = fresh();
    dies.write().parquet(lot.toString());
    return lot;
  }

  private static Path fit(Dataset<Row> dies, String options) {
    Path model = fresh();
    Cli.ok("fit", written(dies), "--holdout 0 " + options + " --out", model);
    return model;
  }

  private static JsonNode score(Path model, Dataset<Row> dies, String... options)
      throws IOException {
    return Cli.summary(fresh(), "score", written(dies), "--model", model, List.of(options));
  }

  private static List<String> warnings(Path model, Dataset<Row> dies) throws IOException {
    return Json.list(score(model, dies), "warnings", JsonNode::asText);
  }

  @BeforeAll
  static void fitOnce() {
    guarded = fit(lot(1), "--method weighted");
  }

  @Test
  void aGuardIsShownAsOneRule() {
    assertThat(Cli.ok("inspect", guarded))
        .contains(
            "Method weighted: a guard on 8 tests,",
            "Guard on 8 tests (can flag alone)",
            "3 times as far from the good median");
  }

  @Test
  void theCicsOfAGuardAreMarkedInCicsCsv() throws IOException {
    assertThat(Files.readAllLines(guarded.resolve("cics.csv")).get(0)).endsWith(",n_neg,guard");
  }

  @Test
  void namesTheMovedTestsOfOneLotAmongOthers() throws IOException {
    Dataset<Row> moved = lot(3).withColumn("c", expr("c + 3")).withColumn("g", expr("4 * g - 30"));

    assertThat(warnings(guarded, lot(2).unionByName(moved)))
        .singleElement()
        .asString()
        .contains("2 tests have shifted in the lot L3")
        .containsPattern(
            "'g' spreads [34]\\.\\d times as wide, 'c' from (9\\.9|10)[.0-9]* to 1[23][.0-9]*"
                + " \\(\\+[23]\\.\\d sigma\\)");
  }

  @Test
  void aModelOfSeveralLotsCallsNoneOfThemMoved() throws IOException {
    Dataset<Row> lots =
        lot(1)
            .unionAll(lot(2))
            .unionAll(lot(3))
            .unionAll(lot(4).withColumn("c", expr("c + 4")).where("wafer = 1"));

    assertThat(warnings(fit(lots, "--method weighted"), lots.drop("label")))
        .noneMatch(warning -> warning.contains("shifted"));
  }

  @Test
  void namesATestThatIsStuck() throws IOException {
    assertThat(warnings(guarded, lot(2).drop("label").withColumn("c", expr("10D"))))
        .anyMatch(warning -> warning.contains("'c' is stuck at 10."));
  }

  @Test
  void warnsWhereItsPassBinsOverruleTheTesterUntilItIsRetuned() throws IOException {
    Dataset<Row> earlier = lot(1).withColumn("hard_bin", expr("if(x = 0, 2, 1)"));
    Dataset<Row> later =
        lot(2)
            .withColumn("hard_bin", expr("if(x = 0, 3, if(x = 1, 5, 1))"))
            .withColumn("pass_fail", expr("if(x = 1, 'F', 'P')"));
    Path model = fit(earlier, "--method weighted --pass-bins 1,2");
    Path retuned = fresh();
    Cli.ok("score", written(later), "--model", model, "--retune --pass-bins 1,3 --out", retuned);

    assertThat(warnings(model, later))
        .anyMatch(
            warning ->
                warning.contains("1,2, and those overrule the tester's verdict on 60 parts"));
    assertThat(warnings(retuned, later)).noneMatch(warning -> warning.contains("overrule"));
  }

  @Test
  void scoreWarnsOfAMissingTestThatIsOnlyGuarded() throws IOException {

    assertThat(warnings(guarded, lot(2).drop("h")))
        .singleElement()
        .asString()
        .contains("'h'", "guard");
  }

  @Test
  void theStageScoresWithoutATestThatIsOnlyGuarded() {
    CicModel model = CicModel.load(guarded.resolve("model").toString());

    assertThat(TestSpark.sorted(model.transform(lot(2).drop("h")), "wafer", "x", "y", "prediction"))
        .isEqualTo(
            TestSpark.sorted(
                lot(2).withColumn("flagged", expr("double(label)")), "wafer", "x", "y", "flagged"));
  }

  @Test
  void aMissingTestOnWhichDefectsHaveShownIsRefused() {
    assertThat(
            Cli.refused("score", written(lot(2).drop("a")), "--model", guarded, "--out", fresh()))
        .contains("Cannot find the Cic's test 'a'");
  }

  @Test
  void namesAMovedOrigin() throws IOException {
    Path model =
        fit(
            lot(1).withColumn("label", expr("int(label = 1 or x > 16)")),
            "--method joint --max-cics 12 --features a");

    assertThat(
            warnings(model, lot(2).drop("label").withColumn("x", expr("if(wafer = 2, x - 2, x)"))))
        .singleElement()
        .asString()
        .contains(
            "1 wafer reaches outside the outline",
            "x 0 to 19",
            "x -2 to 17",
            "has moved by -2 in x and 0 in y");
  }

  @Test
  void theCommandAndTheStageScoreWithThePassBinsOfTheFit() throws IOException {
    Dataset<Row> dies =
        lot(1)
            .withColumn("bad", expr("pmod(hash(wafer, int(x / 4), int(y / 4)), 4) = 0"))
            .withColumn("hard_bin", expr("if(bad and b < 10.3, 5, if(c < 10, 1, 2))"))
            .withColumn("label", expr("if(hard_bin = 5, null, int(bad))"));
    Path model = fit(dies, "--method joint --max-cics 12 --features a --pass-bins 1,2");
    JsonNode told = score(model, dies, "--pass-bins=1,2");

    assertThat(score(model, dies).get("holdout"))
        .isEqualTo(told.get("holdout"))
        .isNotEqualTo(score(model, dies, "--pass-bins=1").get("holdout"));
    assertThat(
            CicModel.load(model.resolve("model").toString())
                .transform(dies)
                .where("prediction = 1 and label = 0")
                .count())
        .isEqualTo(told.at("/holdout/fp").asLong(-1));
  }
}
