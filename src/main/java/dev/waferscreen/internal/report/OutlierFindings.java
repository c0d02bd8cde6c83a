package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.Holds;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestFigures;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the {@code screen} command found.
 *
 * @param settings with the rules that ran
 * @param known null without labels
 * @param names by id, of the known defects and the flagged dies
 */
public record OutlierFindings(
    Run run,
    OutlierSettings settings,
    Map<Rule, String> skipped,
    List<TestDefinition> tests,
    Outcome outcome,
    TestFigures figures,
    List<TestSummary> summaries,
    Holds holds,
    WaferPatterns patterns,
    @Nullable KnownDefects known,
    Map<Long, String> names) {
  /** Whether a wafer or a site stands apart. */
  public boolean any() {
    return !holds.wafers().isEmpty() || !holds.sites().isEmpty() || !figures.offsets().isEmpty();
  }

  /**
   * The wafers that matter most come first. Those with a pattern rank ahead of those with only
   * flags.
   */
  static List<Gallery.Candidate> ranked(Outcome outcome, Holds holds, WaferPatterns patterns) {
    return Gallery.ranked(
        outcome.wafers().entrySet().stream()
            .map(
                one ->
                    new Gallery.Candidate(
                        one.getKey(),
                        one.getValue().dies(),
                        patterns.on(one.getKey()).isMarked() ? 1 : 0,
                        one.getValue().flagged())),
        holds.byWafer().keySet());
  }

  public static List<String> shownWafers(Outcome outcome, Holds holds, WaferPatterns patterns) {
    return Gallery.shown(ranked(outcome, holds, patterns));
  }

  /** A number of dies as a share of the screened ones. */
  double share(long dies) {
    return (double) dies / outcome.all().screened();
  }

  /** In rising order, and a fixed limit last. */
  List<Allowance> allowances() {
    return settings.allowances().stream()
        .sorted(Comparator.comparingDouble(Allowance::budget))
        .toList();
  }

  List<KnownDefects.Die> knownDefects() {
    return known == null ? List.of() : known.listed();
  }

  String test(int test) {
    return test == Claim.NO_TEST ? "" : tests.get(test).name();
  }

  /** As the input names it. */
  String name(String wafer, long id, double x, double y) {
    return (wafer.equals(KeyText.SEPARATOR) ? "" : KeyText.shown(wafer) + ", ")
        + (Double.isNaN(x + y)
            ? names.getOrDefault(id, "")
            : "x " + Numbers.limit(x) + " y " + Numbers.limit(y));
  }

  String name(KnownDefects.Die die) {
    return name(die.wafer(), die.id(), die.x(), die.y());
  }
}
