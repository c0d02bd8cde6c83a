package dev.waferscreen.internal.report.html;

import dev.waferscreen.internal.check.CodeWarnings;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.data.WaferPriority;
import dev.waferscreen.internal.report.picture.FlaggedDies;
import dev.waferscreen.internal.report.text.DisplayTable;
import dev.waferscreen.internal.report.text.ScreenText;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables on the page of {@code screen}. Each has its first rows, and a CSV file has all. */
record ScreenPageTables(ScreenFindings findings) {
  private static final int LOTS = 200;
  private static final int LIMITS = 300;
  private static final int KNOWN_DEFECTS = 200;
  private static final String UNNAMED = "no name";

  /** What the page and its filter call a wafer's pattern. */
  static String name(NamedPattern pattern) {
    return Objects.requireNonNullElse(pattern.word(), UNNAMED);
  }

  /** A row for each rule and one for all, and a column for each budget. */
  DisplayTable costs() {
    LimitPolicy chosen = findings.settings().policy();
    DisplayTable.Builder<ScreenFindings.RuleCost> table = DisplayTable.of(findings.costs(chosen));
    table.text("Rule", row -> ScreenText.name(row.rule()));
    for (LimitPolicy policy : findings.policies()) {
      String name = ScreenText.name(policy) + (policy.equals(chosen) ? " (chosen)" : "");
      table.text(name, row -> losses(findings.cost(policy, row.rule())));
    }
    return table.build();
  }

  private String losses(ScreenFindings.RuleCost cost) {
    String alone = " (" + Numbers.percent(findings.yieldLoss(cost.alone())) + ")";
    return Numbers.percent(findings.yieldLoss(cost.flagged())) + (cost.rule() == null ? "" : alone);
  }

  DisplayTable limits() {
    return DisplayTable.ofFirst(LIMITS, findings.limits().all())
        .text("Test", limit -> findings.testName(limit.test()))
        .text("Rule", limit -> limit.rule().word())
        .count("Flagged", findings.limits()::flagged)
        .text("Sigmas", limit -> range(limit.sigmas(), sigmas -> Numbers.format("%.1f", sigmas)))
        .text("Low limit", limit -> range(limit.low(), inUnits(limit)))
        .text("High limit", limit -> range(limit.high(), inUnits(limit)))
        .count("Gaps", AppliedLimits.Limit::gaps)
        .build();
  }

  /** With enough digits to show the width between the limits to about a hundredth. */
  private DoubleFunction<String> inUnits(AppliedLimits.Limit limit) {
    int digits = Numbers.digitsToTell(limit.low().least(), limit.high().most());
    return value -> SiPrefixes.write(value, digits, findings.tests().get(limit.test()).units());
  }

  private static String range(AppliedLimits.Range range, DoubleFunction<String> write) {
    return Stream.of(write.apply(range.least()), write.apply(range.most()))
        .distinct()
        .collect(Collectors.joining(" to "));
  }

  DisplayTable wafers() {
    Set<String> listed =
        WaferPriority.listed(
            WaferPriority.of(findings.counts(), findings.holds(), findings.patterns()));
    DisplayTable.Builder<String> table =
        DisplayTable.of(listed.stream().sorted(KeyText.ORDER).toList())
            .text("Wafer", KeyText::shown)
            .count("Dies", key -> findings.wafer(key).dies())
            .percent("Yield", findings.holds().yields()::yieldOf)
            .count("Screened", key -> findings.wafer(key).screened())
            .count("Flagged", key -> findings.wafer(key).flagged());
    for (Rule rule : findings.settings().rules()) {
      table.count(rule.word(), key -> findings.wafer(key).byRule()[rule.index()]);
    }
    if (findings.patterns().hasMaps()) {
      table.text("Pattern", key -> name(findings.patterns().on(key)));
    }
    return table.text("Stands apart", key -> ScreenText.whyApart(findings.holds(), key)).build();
  }

  DisplayTable patterns() {
    DisplayTable.Builder<Map.Entry<String, WaferPatterns>> table =
        DisplayTable.ofFirst(LOTS, findings.patterns().byLot().entrySet());
    table.text("Lot", Map.Entry::getKey);
    WaferPattern.ALL.forEach(kind -> table.count(kind.word(), lot -> lot.getValue().count(kind)));
    return table.count(UNNAMED, lot -> lot.getValue().count(null)).build();
  }

  DisplayTable flagged(List<FlaggedDies.Flagged> dies) {
    return DisplayTable.of(dies)
        .text("Die", flagged -> findings.dieName(flagged.die()))
        .text("Score", die -> Numbers.format("%,.2f", die.score()))
        .text("Why", die -> die.reasons().get(0).text())
        .build();
  }

  DisplayTable knownDefects() {
    DisplayTable.Builder<KnownDefects.Defect> table =
        DisplayTable.ofFirst(KNOWN_DEFECTS, findings.knownDefects())
            .text("Known defect", defect -> findings.dieName(defect.die()))
            .text("Flagged", die -> die.flagged() ? "yes" : "no");
    findings.settings().rules().forEach(rule -> table.text(rule.word(), die -> rank(die, rule)));
    return table.percent("Singled out", KnownDefects.Defect::singledOut).build();
  }

  private static String rank(KnownDefects.Defect die, Rule rule) {
    return die.byRule().stream()
        .filter(by -> by.rule() == rule)
        .map(by -> Numbers.count(by.rank()) + " (" + Numbers.percent(by.yieldLoss()) + ")")
        .findFirst()
        .orElse("-");
  }

  DisplayTable wholeTests() {
    return withStatistics(
        DisplayTable.of(findings.summaries().stream().filter(TestSummary::isWhole).toList())
            .text("Test", row -> findings.testName(row.test()))
            .count("Flagged", row -> findings.limits().flagged(row.test())));
  }

  /** Each row is the summary of a test on one wafer or one site. */
  DisplayTable differingTests(List<TestSummary> rows) {
    return withStatistics(
        DisplayTable.of(rows)
            .text("Test", row -> findings.testName(row.test()))
            .text(
                "Where",
                row -> row.site().isEmpty() ? KeyText.shown(row.wafer()) : "site " + row.site()));
  }

  private DisplayTable withStatistics(DisplayTable.Builder<TestSummary> table) {
    return table
        .count("Dies", row -> row.readings().count())
        .text("Mean", this::mean)
        .text("Sigma", row -> write(row.sigma(), 3, row))
        .text("Tester's low", row -> write(row.limits().low(), 7, row))
        .text("Tester's high", row -> write(row.limits().high(), 7, row))
        .text("Cpk", row -> Double.isFinite(row.cpk()) ? Numbers.format("%.2f", row.cpk()) : "-")
        .text("Shape", ScreenPageTables::shape)
        .build();
  }

  private String mean(TestSummary row) {
    return write(row.mean(), Numbers.digitsToTell(row.mean(), row.mean() + 5 * row.sigma()), row);
  }

  private String write(double value, int digits, TestSummary row) {
    String units = findings.tests().get(row.test()).units();
    return Double.isFinite(value) ? SiPrefixes.write(value, digits, units) : "-";
  }

  private static String shape(TestSummary row) {
    String shape = ScreenText.shape(row, Numbers.format(" (%.0f%%)", 100 * row.shape().smallest()));
    return row.codes().isEmpty() ? shape : shape + " " + CodeWarnings.list(row.codes());
  }
}
