package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestFigures;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of the {@code screen} command that people read. */
final class OutlierDisplay {
  private OutlierDisplay() {}

  private static String title(Rule rule) {
    return rule.title() + " (" + rule.word() + ")";
  }

  static DisplayTable rules(OutlierFindings findings) {
    Allowance chosen = findings.settings().allowance();
    Outcome outcome = findings.outcome();
    return DisplayTable.of(findings.settings().rules())
        .text("Rule", OutlierDisplay::title)
        .count("Flagged", rule -> outcome.flagged(chosen, rule))
        .percent("Yield loss", rule -> findings.share(outcome.flagged(chosen, rule)))
        .count("Beyond the others", rule -> outcome.flaggedOnly(chosen, rule))
        .build();
  }

  /** A row for each rule, and one for all. */
  static DisplayTable costs(OutlierFindings findings) {
    Outcome outcome = findings.outcome();
    List<Optional<Rule>> rows =
        Stream.concat(
                findings.settings().rules().stream().map(Optional::of),
                Stream.of(Optional.<Rule>empty()))
            .toList();
    DisplayTable.Builder<Optional<Rule>> table =
        DisplayTable.of(rows)
            .text("Rule", row -> row.map(OutlierDisplay::title).orElse("All together"));
    LongFunction<String> loss = dies -> Numbers.percent(findings.share(dies));
    for (Allowance allowance : findings.allowances()) {
      table.text(
          OutlierText.name(allowance)
              + (allowance.equals(findings.settings().allowance()) ? " (chosen)" : ""),
          row ->
              row.map(
                      rule ->
                          loss.apply(outcome.flagged(allowance, rule))
                              + " ("
                              + loss.apply(outcome.flaggedOnly(allowance, rule))
                              + ")")
                  .orElse(loss.apply(outcome.flagged(allowance))));
    }
    return table.build();
  }

  static DisplayTable limits(OutlierFindings findings, int count) {
    return DisplayTable.of(findings.figures().limits().stream().limit(count).toList())
        .text("Test", one -> findings.test(one.getKey().test()))
        .text("Rule", one -> one.getKey().rule().word())
        .count("Flagged", one -> findings.figures().flagged(one.getKey()))
        .text(
            "Sigmas", one -> range(one.getValue().sigmas(), value -> Numbers.format("%.1f", value)))
        .text("Low limit", one -> range(one.getValue().low(), writer(findings, one)))
        .text("High limit", one -> range(one.getValue().high(), writer(findings, one)))
        .count("Gaps", one -> one.getValue().gaps())
        .build();
  }

  /** With enough digits to show the width between the limits to about a hundredth. */
  private static DoubleFunction<String> writer(
      OutlierFindings findings, Map.Entry<TestFigures.Key, TestFigures.Range> limit) {
    int digits =
        Numbers.digitsToTell(limit.getValue().low().least(), limit.getValue().high().most());
    return value ->
        Prefixes.write(value, digits, findings.tests().get(limit.getKey().test()).units());
  }

  private static String range(TestFigures.DoubleRange range, DoubleFunction<String> write) {
    return Stream.of(write.apply(range.least()), write.apply(range.most()))
        .distinct()
        .collect(Collectors.joining(" to "));
  }

  static DisplayTable wafers(
      OutlierFindings findings, List<Map.Entry<String, Outcome.Wafer>> wafers) {
    Map<String, List<WaferYields.Apart>> apart = findings.holds().byWafer();
    DisplayTable.Builder<Map.Entry<String, Outcome.Wafer>> table =
        DisplayTable.of(wafers)
            .text("Wafer", one -> KeyText.shown(one.getKey()))
            .count("Dies", one -> one.getValue().dies())
            .percent("Yield", one -> findings.holds().yields().passing(one.getKey()))
            .count("Screened", one -> one.getValue().screened())
            .count("Flagged", one -> one.getValue().flagged());
    findings
        .settings()
        .rules()
        .forEach(rule -> table.count(rule.word(), one -> one.getValue().byRule()[rule.place()]));
    if (findings.patterns().hasMaps()) {
      PatternReport patterns = new PatternReport(findings.patterns());
      table.text("Pattern", one -> patterns.word(one.getKey()));
    }
    return table
        .text(
            "Stands apart",
            one -> apart.containsKey(one.getKey()) ? OutlierText.why(apart.get(one.getKey())) : "")
        .build();
  }

  static DisplayTable flagged(OutlierFindings findings, List<FlaggedDies.Die> dies) {
    return DisplayTable.of(dies)
        .text("Die", die -> findings.name(die.wafer(), die.id(), die.x(), die.y()))
        .text("Score", die -> Numbers.format("%,.2f", die.score()))
        .text("Why", die -> die.reasons().get(0).text())
        .build();
  }

  static DisplayTable known(OutlierFindings findings, int count) {
    DisplayTable.Builder<KnownDefects.Die> table =
        DisplayTable.of(findings.knownDefects().stream().limit(count).toList())
            .text("Known defect", findings::name)
            .text("Flagged", die -> die.flagged() ? "yes" : "no");
    for (Rule rule : findings.settings().rules()) {
      table.text(
          rule.word(),
          die ->
              die.standings().stream()
                  .filter(one -> one.rule() == rule)
                  .map(
                      one ->
                          Numbers.count(one.rank()) + " (" + Numbers.percent(one.yieldLoss()) + ")")
                  .findFirst()
                  .orElse("-"));
    }
    return table.percent("Singled out", KnownDefects.Die::singledOut).build();
  }
}
