package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.Holds;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.ScreenedDie;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code screen} found.
 *
 * @param settings with only the rules that ran
 * @param skipped the other rules, each with the reason
 * @param known null without labels
 * @param dieNames by id, the part id or the row of each die that the report names
 */
public record ScreenFindings(
    RunInfo run,
    OutlierSettings settings,
    Map<Rule, String> skipped,
    List<TestDefinition> tests,
    Outcome counts,
    AppliedLimits limits,
    List<TestSummary> summaries,
    Holds holds,
    WaferPatterns patterns,
    @Nullable KnownDefects known,
    Map<Long, String> dieNames) {

  /**
   * The dies that a rule flags under one budget, and how many of them no other rule flags too.
   *
   * @param rule null for all rules together
   */
  public record RuleCost(Allowance allowance, @Nullable Rule rule, long flagged, long alone) {}

  public RuleCost cost(Allowance allowance, @Nullable Rule rule) {
    long flagged = rule == null ? counts.flagged(allowance) : counts.flagged(allowance, rule);
    return new RuleCost(
        allowance, rule, flagged, rule == null ? flagged : counts.flaggedOnly(allowance, rule));
  }

  /** A row for each rule that ran, and a last one for all together. */
  public List<RuleCost> costs(Allowance allowance) {
    Stream<RuleCost> each = settings.rules().stream().map(rule -> cost(allowance, rule));
    return Stream.concat(each, Stream.of(cost(allowance, null))).toList();
  }

  /** The budgets that are compared, in rising order, and a fixed limit last. */
  public List<Allowance> allowances() {
    return settings.allowances().stream()
        .sorted(Comparator.comparingDouble(Allowance::budget))
        .toList();
  }

  /** Whether a wafer or a site stands apart. */
  public boolean hasHolds() {
    return !holds.byWafer().isEmpty() || !holds.sites().isEmpty() || !limits.offsets().isEmpty();
  }

  /** A number of dies as a share of the screened ones. */
  public double yieldLoss(long dies) {
    return (double) dies / counts.all().screened();
  }

  public Outcome.Wafer wafer(String key) {
    return counts.wafers().getOrDefault(key, Outcome.Wafer.EMPTY);
  }

  public List<KnownDefects.Defect> knownDefects() {
    return known == null ? List.of() : known.listed();
  }

  public String testName(int test) {
    return test == Claim.NO_TEST ? "" : tests.get(test).name();
  }

  /** Such as {@code L1 / 3, x 7 y 0}, or for a die without a place {@code part 17}. */
  public String dieName(ScreenedDie die) {
    String place = "x " + Numbers.limit(die.x()) + " y " + Numbers.limit(die.y());
    return (die.wafer().equals(KeyText.SEPARATOR) ? "" : KeyText.shown(die.wafer()) + ", ")
        + (die.hasPlace() ? place : dieNames.getOrDefault(die.id(), ""));
  }
}
