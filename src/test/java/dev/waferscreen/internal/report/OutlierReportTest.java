package dev.waferscreen.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.domain.Label;
import dev.waferscreen.internal.domain.TestDefinition;
import dev.waferscreen.internal.domain.WaferLayout;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.budget.Holds;
import dev.waferscreen.internal.outlier.budget.KnownDefects;
import dev.waferscreen.internal.outlier.budget.Outcome;
import dev.waferscreen.internal.outlier.budget.RealLimits;
import dev.waferscreen.internal.outlier.budget.TestFigures;
import dev.waferscreen.internal.outlier.budget.WaferYields;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.ScreenedWafer;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What {@code screen --sigmas 6} reports of one wafer of 400 dies. Both tests read 8, 9, 10, 11 and
 * 12 V in turn, so their median is 10 V and their robust sigma 2 / 1.35 V. The die at x 7, y 0
 * reads 40 V in t0, and is a known defect. So is its neighbour at x 8, which nothing shows.
 */
class OutlierReportTest {
  private static final double SIGMA = 2 / 1.35;
  private static final List<TestDefinition> TESTS =
      List.of(TestDefinition.of("t0", "V"), new TestDefinition("t1", "V", 5, 15));

  private final OutlierSettings settings =
      new OutlierSettings(
          List.of(Rule.PAT, Rule.NNR), OutlierSettings.allowance(null, 6.0), 0.5, 3, 3);
  private final Source<ScreenedWafer> wafers = Source.of(List.of(wafer()));
  private final Budget budget = Budget.share(wafers, settings, TESTS.size());
  private final RealLimits limits =
      new RealLimits(budget.chosen(), TESTS, List.of(), settings.rules());

  private ScreenedWafer wafer() {
    SquareWafer wafer = new SquareWafer(20, 2, new Random(1));
    Stream.of(wafer.values).forEach(test -> Arrays.setAll(test, die -> 8 + die % 5));
    wafer.values[0][7] = 40;
    wafer.labels[7] = Label.DEFECTIVE;
    wafer.labels[8] = Label.DEFECTIVE;
    return wafer.screen(settings, List.of()).named(ScoredLot.key(1));
  }

  private OutlierFindings findings(WaferYields yields, WaferYields reference) {
    return new OutlierFindings(
        new OutlierFindings.Run(
            new Invocation("screen", List.of("L.stdf"), Map.of()),
            ScoredLot.input(),
            Map.of(),
            List.of()),
        settings,
        Map.of(Rule.STATIC, "there is no reference of earlier lots"),
        budget,
        TESTS,
        Outcome.of(wafers, budget),
        TestFigures.of(wafers, limits),
        Holds.of(yields, reference),
        KnownDefects.of(wafers, budget.chosen()),
        Map.of());
  }

  private OutlierFindings findings() {
    return findings(new WaferYields(), new WaferYields());
  }

  /** The rows of a file in which a column has a value. */
  private List<JsonNode> rows(String file, String column, String value) {
    JsonNode all = Json.parse(SummaryJson.rows(OutlierTables.of(findings()).get(file)).toString());
    return all.findParents(column).stream()
        .filter(row -> row.get(column).asText().equals(value))
        .toList();
  }

  @Test
  void limitsCsvHasSixSigmasInRealUnitsButNeverBeyondTheTestersLimits() {
    List<JsonNode> pat = rows("limits.csv", "rule", "pat");

    assertThat(pat)
        .extracting(
            row -> row.get("test").asText(),
            row -> row.get("units").asText(),
            row -> row.get("flagged").asInt())
        .containsExactly(tuple("t0", "V", 1), tuple("t1", "V", 0));
    assertThat(pat.get(0).get("low_min").asDouble()).isCloseTo(10 - 6 * SIGMA, within(0.01));
    assertThat(pat.get(0).get("high_max").asDouble()).isCloseTo(10 + 6 * SIGMA, within(0.01));
    assertThat(pat.get(1).get("low_min").asDouble()).isEqualTo(5);
    assertThat(pat.get(1).get("high_max").asDouble()).isEqualTo(15);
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
            tuple("pat", 1, 0.0025, 0), tuple("nnr", 1, 0.0025, 0), tuple("all", 1, 0.0025, 1));
  }

  @Test
  void rulesCsvFlagsNothingAtABudgetOfLessThanOneDie() {
    assertThat(rows("rules.csv", "budget", "0.001"))
        .extracting(row -> row.get("flagged").asInt())
        .containsExactly(0, 0, 0);
  }

  @Test
  void knownDefectsCsvSaysWhatItWouldCostToCatchEach() {
    List<JsonNode> pat = rows("known_defects.csv", "rule", "pat");

    assertThat(pat)
        .extracting(
            row -> row.get("die").asText(),
            row -> row.get("flagged").asBoolean(),
            row -> row.get("rank").asInt())
        .containsExactly(tuple("L / 1, x 7 y 0", true, 1), tuple("L / 1, x 8 y 0", false, 321));
    assertThat(pat.get(0).get("score").asDouble()).isCloseTo(30 / SIGMA, within(0.05));
    assertThat(pat.get(0).get("yield_loss").asDouble()).isZero();
    assertThat(pat.get(1).get("yield_loss").asDouble()).isEqualTo(319.0 / 398);
  }

  @Test
  void theTerminalAndTheSummaryGiveTheVerdictAndWhatWasSkipped() {
    JsonNode summary = Json.parse(OutlierJson.of(findings()).toString());

    assertThat(OutlierText.summary(findings()))
        .containsIgnoringWhitespaces(
            "The screens flag 1 die, which is 0.25% of the 400 passing dies, at a fixed limit of 6"
                + " sigmas.",
            "Skipped static: there is no reference of earlier lots.",
            "No wafer is judged by its yield",
            "The screens flag 1 of the 2 known defects");
    assertThat(summary.get("yield_loss").asDouble()).isEqualTo(0.0025);
    assertThat(summary.get("budget").isNull()).isTrue();
  }

  @Test
  void aWaferAndASiteAreHeldAgainstTheReference() {
    WaferYields reference = new WaferYields();
    for (int wafer = 1; wafer <= 4; wafer++) {
      reference.add(ScoredLot.key(wafer), "", "1", true, 380);
      reference.add(ScoredLot.key(wafer), "", "5", false, 20);
    }
    WaferYields yields = new WaferYields();
    yields.add(ScoredLot.key(1), "0", "1", true, 200);
    yields.add(ScoredLot.key(1), "1", "1", true, 100);
    yields.add(ScoredLot.key(1), "1", "5", false, 100);

    assertThat(OutlierText.apart(findings(yields, reference), 5))
        .containsExactly(
            "Wafer L / 1 stands apart. Quarantine: yield 75.0% against 95.0%; bin 5 has 25.0%"
                + " against 5.0%.",
            "Site 1 fails 50.0% of its dies, against 0% on the others.");
  }

  @Test
  void thePageHasTheLimitsAndTheReasonOfTheFlaggedDie() {
    Map<String, OutlierMap> maps = OutlierMap.of(wafers, limits, findings().shownWafers());

    assertThat(OutlierPage.html(findings(), maps, WaferLayout.UNKNOWN))
        .contains("18.89 V", "pat: t0 is 40 V, 20.", "1 of 400 screened dies are flagged.");
  }
}
