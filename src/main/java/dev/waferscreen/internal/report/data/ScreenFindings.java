package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.SkipReason;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.ScreenedDie;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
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
    Map<Rule, SkipReason> skipped,
    List<TestDefinition> tests,
    FlagCounts counts,
    AppliedLimits limits,
    List<TestSummary> summaries,
    YieldExcursions holds,
    WaferPatterns patterns,
    @Nullable KnownDefects known,
    Map<Long, String> dieNames) {

  /**
   * The dies that a rule flags under one budget, and how many of them no other rule flags too. The
   * rule null stands for all rules together.
   */
  public record RuleCost(LimitPolicy policy, @Nullable Rule rule, long flagged, long alone) {}

  public RuleCost cost(LimitPolicy policy, @Nullable Rule rule) {
    long flagged = rule == null ? counts.flagged(policy) : counts.flagged(policy, rule);
    return new RuleCost(
        policy, rule, flagged, rule == null ? flagged : counts.flaggedOnly(policy, rule));
  }

  /** A row for each rule that ran, and a last one for all together. */
  public List<RuleCost> costs(LimitPolicy policy) {
    Stream<RuleCost> each = settings.rules().stream().map(rule -> cost(policy, rule));
    return Stream.concat(each, Stream.of(cost(policy, null))).toList();
  }

  /** The budgets that are compared, in rising order, and a fixed limit last. */
  public List<LimitPolicy> policies() {
    return settings.policies().stream()
        .sorted(Comparator.comparingDouble(LimitPolicy::budget))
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

  public FlagCounts.Wafer wafer(String key) {
    return counts.wafers().getOrDefault(key, FlagCounts.Wafer.EMPTY);
  }

  public List<KnownDefects.Defect> knownDefects() {
    return known == null ? List.of() : known.listed();
  }

  public String testName(int test) {
    return test == SuspectList.NO_TEST ? "" : tests.get(test).name();
  }

  /** Such as {@code L1 / 3, x 7 y 0}, or for a die without a place {@code part 17}. */
  public String dieName(ScreenedDie die) {
    String place = "x " + Numbers.limit(die.x()) + " y " + Numbers.limit(die.y());
    return (die.wafer().equals(KeyText.SEPARATOR) ? "" : KeyText.shown(die.wafer()) + ", ")
        + (die.hasPlace() ? place : dieNames.getOrDefault(die.id(), ""));
  }
}
