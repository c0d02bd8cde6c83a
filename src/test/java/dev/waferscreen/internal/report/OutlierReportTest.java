package dev.waferscreen.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.rule.MeasurementRules;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.DifferingWafers;
import dev.waferscreen.internal.outlier.summary.Holds;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.TestFigures;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.Spread;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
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

  private final OutlierSettings settings = Screening.sixSigmas(Rule.PAT, Rule.STATIC);
  private Screening screening = screen(wafer());

  private Screening screen(SquareWafer... lot) {
    double[] sorted = Sorting.finite(wafer().values[1]);
    MeasurementRules.Earlier earlier =
        new MeasurementRules.Earlier(Spread.of(sorted), Distribution.of(sorted, 0).orElseThrow());
    return Screening.of(new MeasurementRules(settings, TESTS, Map.of(0, earlier)), lot);
  }

  private static SquareWafer wafer() {
    SquareWafer wafer = new SquareWafer(20, 2, new Random(1));
    Stream.of(wafer.values).forEach(test -> Arrays.setAll(test, die -> 8 + die % 5));
    wafer.values[0][7] = 40;
    wafer.labels[7] = Label.DEFECTIVE;
    wafer.labels[8] = Label.DEFECTIVE;
    return wafer;
  }

  private OutlierFindings findings(WaferYields yields, WaferYields reference) {
    Source<JudgedGroup> groups = screening.source();
    TestSummaries tests = groups.aggregate(TestSummaries::new);
    return new OutlierFindings(
        new Run(
            new Invocation("screen", List.of("L.stdf"), Map.of()),
            ScoredLot.input(),
            Map.of(),
            List.of()),
        settings,
        Map.of(Rule.STACK, "no lot has 3 wafers"),
        TESTS,
        screening.outcome(),
        groups.aggregate(TestFigures::new),
        Stream.of(tests.whole(), tests.sites(), DifferingWafers.of(groups, tests.whole()).kept())
            .flatMap(List::stream)
            .toList(),
        Holds.of(yields, reference),
        new WaferPatterns(Map.of()),
        KnownDefects.of(groups),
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
            tuple("pat", 1, 0.0025, 0), tuple("static", 1, 0.0025, 0), tuple("all", 1, 0.0025, 1));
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
            "The screens flag 1 die, which is 0.25% of the 400 screened dies, at a fixed limit of 6"
                + " sigmas.",
            "Skipped stack: no lot has 3 wafers.",
            "No wafer is judged by its yield",
            "The screens flag 1 of the 2 known defects");
    assertThat(summary.get("yield_loss").asDouble()).isEqualTo(0.0025);
    assertThat(summary.get("budget").isNull()).isTrue();
  }

  @Test
  void aWaferAndASiteAreHeldAgainstTheReference() {
    WaferYields reference = new WaferYields();
    for (int wafer = 1; wafer <= 4; wafer++) {
      reference.add(ScoredLot.key(wafer), true, "", "1", true, 380);
      reference.add(ScoredLot.key(wafer), true, "", "5", false, 20);
    }
    WaferYields yields = new WaferYields();
    yields.add(ScoredLot.key(1), true, "0", "1", true, 200);
    yields.add(ScoredLot.key(1), true, "1", "1", true, 100);
    yields.add(ScoredLot.key(1), true, "1", "5", false, 100);

    assertThat(OutlierText.apart(findings(yields, reference), 5))
        .containsExactly(
            "Wafer L / 1 stands apart. Quarantine: yield 75.0% against 95.0%; bin 5 has 25.0%"
                + " against 5.0%.",
            "Site 1 fails 50.0% of its dies, against 0% on the others.");
  }

  @Test
  void testsCsvHasTheMeanTheSigmaAndTheCpkWithoutCodes() {
    screening = screen(wafer().change(1, (die, value) -> die < 5 ? 9.91e37 : value));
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
    screening = screen(wafer.change(0, (die, value) -> 8 + die % 5));

    assertThat(rows("tests.csv", "site", "1"))
        .extracting(row -> row.get("test").asText(), row -> row.get("mean").asDouble())
        .containsExactly(tuple("t1", 13.0));
  }

  @Test
  void testsCsvHasARowForAWaferOnlyInTheTestInWhichItDiffers() {
    screening = screen(wafer(), wafer(), wafer(), wafer().change(1, (die, value) -> value - 2));

    assertThat(rows("tests.csv", "lot", "L"))
        .extracting(
            row -> row.get("test").asText(),
            row -> row.get("wafer").asText(),
            row -> row.get("mean").asDouble())
        .containsExactly(tuple("t1", "4", 8.0));
  }

  private Evidence evidence() {
    List<String> shown = List.of(Screening.key(1));
    FlaggedDies flagged = FlaggedDies.of(screening.source(), Set.copyOf(shown), false);
    GroupValues values = new GroupValues(screening.values());
    return new Evidence(
        flagged,
        flagged.views(shown).stream()
            .map(view -> TestPicture.of(view, values.of(view.key().test()), values))
            .toList());
  }

  @Test
  void thePageHasTheLimitsAndTheReasonOfTheFlaggedDie() {
    assertThat(OutlierPage.html(findings(), evidence(), WaferLayout.UNKNOWN))
        .contains("18.89 V", "pat: t0 is 40 V, 20.", "1 of 400 screened dies are flagged.");
  }

  @Test
  void theFlaggedDieIsShownOnItsTestsHistogramAndMap() {
    TestPicture picture = evidence().pictures().get(0);

    assertThat(picture.marks()).containsExactly(Map.entry(7L, 40.0));
    assertThat(IntStream.of(picture.bySite().get("")).filter(dies -> dies > 0))
        .containsExactly(80, 80, 79, 80, 80, 1);
    // The shades run from '0' at 8 V to 'X' at 12 V and beyond.
    assertThat(picture.map().levels()).hasSize(400).startsWith("0:DNX0:XNX");
  }
}
