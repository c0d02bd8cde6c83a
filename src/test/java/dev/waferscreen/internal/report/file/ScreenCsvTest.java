package dev.waferscreen.internal.report.file;

import static dev.waferscreen.internal.report.ScreenedLot.SIGMA;
import static dev.waferscreen.internal.report.ScreenedLot.wafer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.report.ScreenedLot;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScreenCsvTest {
  private ScreenedLot lot = new ScreenedLot();

  /** The rows of a file in which a column has a value. */
  private List<JsonNode> rows(String file, String column, String value) {
    JsonNode all = Json.parse(SummaryJson.rows(ScreenCsv.of(lot.findings()).get(file)).toString());
    return all.findParents(column).stream()
        .filter(row -> row.get(column).asText().equals(value))
        .toList();
  }

  @Test
  void limitsCsvHasARowForEachTestWithItsFlaggedDies() {
    assertThat(rows("limits.csv", "rule", "pat"))
        .extracting(
            row -> row.get("test").asText(),
            row -> row.get("units").asText(),
            row -> row.get("flagged").asInt())
        .containsExactly(tuple("t0", "V", 1), tuple("t1", "V", 0));
  }

  @Test
  void limitsCsvHasSixSigmasInRealUnits() {
    JsonNode t0 = rows("limits.csv", "rule", "pat").get(0);

    assertThat(t0.get("low_min").asDouble()).isCloseTo(10 - 6 * SIGMA, within(0.01));
    assertThat(t0.get("high_max").asDouble()).isCloseTo(10 + 6 * SIGMA, within(0.01));
  }

  @Test
  void limitsCsvNeverGoesBeyondTheTestersLimits() {
    JsonNode t1 = rows("limits.csv", "rule", "pat").get(1);

    assertThat(t1.get("low_min").asDouble()).isEqualTo(5);
    assertThat(t1.get("high_max").asDouble()).isEqualTo(15);
  }

  @Test
  void rulesCsvCountsADieThatTwoRulesFlagOnce() {
    assertThat(rows("rules.csv", "chosen", "true"))
        .extracting(
            row -> row.get("rule").asText(),
            row -> row.get("flagged").asInt(),
            row -> row.get("yield_loss").asDouble(),
            row -> row.get("flagged_beyond_others").asInt())
        .containsExactly(
            tuple("pat", 1, 0.0025, 0), tuple("static", 1, 0.0025, 0), tuple("all", 1, 0.0025, 1));
  }

  @Test
  void rulesCsvFlagsNothingAtABudgetOfLessThanOneDie() {
    assertThat(rows("rules.csv", "budget", "0.001"))
        .extracting(row -> row.get("flagged").asInt())
        .containsExactly(0, 0, 0);
  }

  @Test
  void knownDefectsCsvRanksAndScoresEachDefect() {
    List<JsonNode> pat = rows("known_defects.csv", "rule", "pat");

    assertThat(pat)
        .extracting(
            row -> row.get("die").asText(),
            row -> row.get("flagged").asBoolean(),
            row -> row.get("rank").asInt())
        .containsExactly(tuple("L / 1, x 7 y 0", true, 1), tuple("L / 1, x 8 y 0", false, 321));
    assertThat(pat.get(0).get("score").asDouble()).isCloseTo(30 / SIGMA, within(0.05));
  }

  @Test
  void knownDefectsCsvSaysWhatItWouldCostToCatchEach() {
    assertThat(rows("known_defects.csv", "rule", "pat"))
        .extracting(row -> row.get("yield_loss").asDouble())
        .containsExactly(0.0, 319.0 / 398);
  }

  @Test
  void testsCsvHasTheMeanTheSigmaAndTheCpkWithoutCodes() {
    lot = new ScreenedLot(wafer().change(1, (die, value) -> die < 5 ? 9.91e37 : value));
    double sigma = Math.sqrt(2 * 395 / 394.0);

    JsonNode test = rows("tests.csv", "test", "t1").get(0);

    assertThat(test.get("mean").asDouble()).isCloseTo(10, within(1e-9));
    assertThat(test.get("sigma").asDouble()).isCloseTo(sigma, within(1e-9));
    assertThat(test.get("cpk").asDouble()).isCloseTo(5 / (3 * sigma), within(1e-9));
    assertThat(test.get("shape").asText()).isEqualTo("one mode, coarse, codes");
    assertThat(test.get("dies_with_code").asInt()).isEqualTo(5);
  }

  @Test
  void testsCsvHasARowForASiteOnlyInTheTestInWhichItDiffers() {
    SquareWafer wafer = wafer().change(1, (die, value) -> value + (die < 50 ? 3 : 0));
    Arrays.fill(wafer.sites, 0, 50, 1);
    lot = new ScreenedLot(wafer.change(0, (die, value) -> 8 + die % 5));

    assertThat(rows("tests.csv", "site", "1"))
        .extracting(row -> row.get("test").asText(), row -> row.get("mean").asDouble())
        .containsExactly(tuple("t1", 13.0));
  }

  @Test
  void testsCsvHasARowForAWaferOnlyInTheTestInWhichItDiffers() {
    lot = new ScreenedLot(wafer(), wafer(), wafer(), wafer().change(1, (die, value) -> value - 2));

    assertThat(rows("tests.csv", "lot", "L"))
        .extracting(
            row -> row.get("test").asText(),
            row -> row.get("wafer").asText(),
            row -> row.get("mean").asDouble())
        .containsExactly(tuple("t1", "4", 8.0));
  }
}
