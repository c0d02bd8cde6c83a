package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.testing.SharedData;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScreenTest {
  @TempDir static Path shared;
  @TempDir Path folder;

  /** A simulated lot of five wafers, of which the second has many fails on its left side. */
  private static Path badSide;

  private static Path result;
  private static Cli screened;

  @BeforeAll
  static void screenOnce() {
    badSide = shared.resolve("lot");
    result = shared.resolve("out");
    TestSpark.smallLot()
        .selectExpr("*", "if(wafer = 2 and x < 9 and (x + y) % 4 > 0, 5, 1) hard_bin")
        .drop("label")
        .write()
        .parquet(badSide.toString());
    screened =
        Cli.run(
            "screen",
            badSide,
            "--fail-on-hold --ink-maps --x-direction right --y-direction down --notch top --out",
            result);
  }

  @Test
  void aWaferThatStandsApartIsNamed() {
    assertThat(screened.out()).contains("Wafer SIM1-001 / 2 stands apart. Quarantine");
  }

  @Test
  void aHoldEndsTheCommandWithCode3() {
    assertThat(screened.code()).isEqualTo(3);
  }

  @Test
  void staticLimitsAreSkippedWithoutAReference() {
    assertThat(screened.out()).containsIgnoringWhitespaces("Skipped static");
  }

  @Test
  void atMostOnePercentOfThePassingDiesIsFlagged() throws IOException {
    JsonNode summary = Cli.summaryIn(result);

    assertThat(summary.get("flagged").asLong())
        .isBetween(10L, summary.get("passed").asLong() / 100);
  }

  @Test
  void goodDiesAmongFailsAreFlagged() {
    assertThat(Cli.predictions(result).where("prediction = 1 and reasons like 'gdbn: %'").count())
        .isPositive();
  }

  @Test
  void aFailedDieGetsNoScore() {
    assertThat(Cli.predictions(result).where("not passed and score is not null").isEmpty())
        .isTrue();
  }

  @Test
  void eachWaferGetsAnInkMap() {
    assertThat(result.resolve("ink").toFile().list()).hasSize(5);
  }

  @Test
  void theStageGivesTheCommandsResultOnAnyPartitioning() {
    Dataset<Row> dies = Lots.read(TestSpark.session(), badSide.toString());
    String[] columns = {"wafer", "x", "y", "score", "prediction", "reasons"};

    Dataset<Row> staged =
        new OutlierScreen().setInputCols(Lots.tests(dies)).transform(dies.repartition(3));

    assertThat(TestSpark.sorted(staged, columns))
        .isEqualTo(TestSpark.sorted(Cli.predictions(result), columns));
  }

  @Test
  void staticLimitsSeeALotThatHasMovedAsAWhole() {
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 600, 1, 2)
            .selectExpr("id < 300 earlier", "randn(1) + if(id < 300, 0, 20) t");

    Dataset<Row> screened =
        new OutlierScreen()
            .setInputCols("t")
            .setSigmas(6)
            .setReferenceCol("earlier")
            .transform(dies);

    assertThat(screened.select("reasons").collectAsList())
        .hasSize(300)
        .allMatch(die -> die.getString(0).matches("static: t is [^;]*"));
  }

  @Test
  void theStageScreensNoFailOfABinInCapitals() {
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 600, 1, 2)
            .selectExpr("if(id < 100, 5, 1) HARD_BIN", "randn(1) t");

    Dataset<Row> screened = new OutlierScreen().setInputCols("t").transform(dies);

    assertThat(screened.where("score is not null").count()).isEqualTo(500);
  }

  @Nested
  class TheCustomerReturnsOfHtp {
    private static JsonNode known;

    @BeforeAll
    static void screen(@TempDir Path out) throws IOException {
      known = Cli.summary(out, "screen", SharedData.file("tables/htp.csv.gz")).get("known_defects");
    }

    @Test
    void areBothFlagged() {
      assertThat(known.findValuesAsText("flagged")).containsOnly("true");
    }

    @Test
    void areListedWithTheirRankUnderARule() {
      assertThat(known.get(2).get("die").asText()).contains("row 581");
      assertThat(known.get(2).get("rule").asText()).isEqualTo("ics");
      assertThat(known.get(2).get("rank").asInt()).isEqualTo(4);
    }
  }

  @Test
  void oneInvariantCoordinateGivesTheReturnsOfHtpTheirPublishedRanks() throws IOException {
    Path htp = SharedData.file("tables/htp.csv.gz");

    JsonNode summary = Cli.summary(folder, "screen", htp, "--rules ics --components 1");

    assertThat(summary.get("known_defects").findValuesAsText("rank")).containsExactly("2", "1");
  }

  @Test
  void runPointsToScreenWhereTheLotHasNoLabels() {
    assertThat(Cli.refused("run data-samples/iris.csv --out", folder.resolve("out")))
        .contains("waferscreen screen");
  }

  /**
   * A wafer of 20 x 20 dies, whose idd reads 8 to 12 in turn, plus a shift. So its robust sigma is
   * 2 / 1.35. The state of a die is OK, but for those that a condition on x and y names.
   */
  private static Path wafer(Path folder, String lot, int shift, BiPredicate<Integer, Integer> fails)
      throws IOException {
    StringBuilder rows = new StringBuilder("lot,wafer,x,y,state,idd\n");
    for (int die = 0; die < 400; die++) {
      int x = die % 20;
      int y = die / 20;
      rows.append(
          Numbers.format(
              "%s,1,%d,%d,%s,%d\n",
              lot, x, y, fails.test(x, y) ? "open" : "OK", 8 + x % 5 + shift));
    }
    return Files.writeString(folder.resolve(lot + ".csv"), rows);
  }

  /** The reference reads 8 to 12, but 500 on its fails. The lot has moved to 16 to 20. */
  @Nested
  class WithAReference {
    @TempDir static Path here;
    private static JsonNode summary;

    @BeforeAll
    static void screen() throws IOException {
      Path earlier = wafer(here, "A", 0, (x, y) -> false);
      Files.writeString(
          earlier,
          IntStream.range(0, 400)
              .mapToObj(x -> "A,2," + x + ",0,open,500\n")
              .collect(Collectors.joining()),
          StandardOpenOption.APPEND);
      summary =
          Cli.summary(
              here.resolve("out"),
              "screen --rules pat,static --sigmas 6 --passed state='OK'",
              wafer(here, "B", 8, (x, y) -> false),
              "--reference",
              earlier);
    }

    private static List<Row> csv(String name) {
      return TestSpark.session()
          .read()
          .option("header", true)
          .option("inferSchema", true)
          .csv(here.resolve("out/" + name).toString())
          .collectAsList();
    }

    @Test
    void staticLimitsComeFromItsPassingDies() {
      assertThat(csv("limits.csv"))
          .extracting(
              row ->
                  Numbers.format(
                      "%s from %.1f to %.1f",
                      row.getAs("rule"), row.getAs("low_min"), row.getAs("high_max")))
          .containsExactlyInAnyOrder("pat from 9.1 to 26.9", "static from 1.1 to 18.9");
    }

    @Test
    void onlyStaticLimitsFlagTheDiesThatRead19Or20() {
      assertThat(csv("rules.csv"))
          .filteredOn(row -> row.<Boolean>getAs("chosen"))
          .extracting(row -> row.getAs("rule"), row -> row.getAs("flagged"))
          .containsExactly(tuple("pat", 0), tuple("static", 160), tuple("all", 160));
    }

    @Test
    void aSingleReferenceLotGetsAWarning() {
      assertThat(summary.get("warnings").toString()).contains("The reference has 1 lot");
    }
  }

  /** All eight neighbours of the die at 3, 3 fail, and four of the die at 13, 13, at its sides. */
  private List<String> flaggedAtBadShare(double share) throws IOException {
    Path lot =
        wafer(
            folder,
            "A",
            0,
            (x, y) ->
                Math.max(Math.abs(x - 3), Math.abs(y - 3)) == 1
                    || Math.abs(x - 13) + Math.abs(y - 13) == 1);
    Path out = folder.resolve("out");

    JsonNode summary =
        Cli.summary(
            out, "screen --rules gdbn --sigmas 6 --passed state='OK' --bad-share", share, lot);

    assertThat(summary.get("passed").asInt()).isEqualTo(400 - 8 - 4);
    return TestSpark.sorted(Cli.predictions(out).where("prediction = 1"), "x", "y");
  }

  @Test
  void aLowBadShareFlagsADieWhoseFourSidesFail() throws IOException {
    assertThat(flaggedAtBadShare(0.6)).containsExactlyInAnyOrder("3,3", "13,13");
  }

  @Test
  void aHighBadShareFlagsOnlyADieWhoseNeighboursAllFail() throws IOException {
    assertThat(flaggedAtBadShare(0.9)).containsExactly("3,3");
  }

  @Test
  void staticLimitsNeedAReference() {
    assertThat(Cli.refused("screen data-samples/lot --rules static --out", folder.resolve("out")))
        .contains("no reference");
  }

  @Test
  void rulesOnFailsAloneAreNamedAsTheCauseOfUnscreenedMeasurements(@TempDir Path out)
      throws IOException {
    JsonNode summary = Cli.summary(out, "screen data-samples/sort.stdf.gz --rules gdbn");

    assertThat(summary.get("warnings").toString()).contains("read only the tester's fails");
  }

  @Test
  void anInkFormatAloneWritesMapsAndSaysWhere(@TempDir Path out) {
    assertThat(Cli.ok("screen data-samples/sort.stdf.gz --ink-format g85 --out", out))
        .contains("Ink maps: " + out.resolve("ink"))
        .doesNotContain("add --ink-maps");
  }
}
