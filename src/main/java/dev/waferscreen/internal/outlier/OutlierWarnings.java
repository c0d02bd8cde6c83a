package dev.waferscreen.internal.outlier;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.CodeWarnings;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.stats.Spread;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a user must know of a screen's result. */
public final class OutlierWarnings {
  /** With this share of suspects, a wafer is odd as a whole. */
  private static final double MANY = 0.2;

  private OutlierWarnings() {}

  public static void add(
      Outliers outliers, Outcome outcome, TestSummaries tests, Warnings warnings) {
    List<String> odd =
        outcome.wafers().entrySet().stream()
            .filter(
                wafer ->
                    wafer.getValue().spared() > Math.max(2, MANY * wafer.getValue().screened()))
            .map(wafer -> KeyText.shown(wafer.getKey()))
            .toList();
    if (!odd.isEmpty()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "Over %s of the passing dies%s are outliers that the budget has no room for, so no screen"
              + " of single dies will do there. A larger --budget flags more of them.",
          Numbers.percent(MANY),
          outliers.dies().key().has(DieColumn.WAFER) ? " of " + Names.list(odd) : "");
    }
    if (outcome.all().unscreened() > 0) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "The measurements of %s were not screened: no rule could judge them. A lot needs %d"
              + " passing dies with a test that varies.",
          Numbers.of(outcome.all().unscreened(), "passing die"),
          Spread.FEWEST);
    }
    addSmallLots(outliers.budgets(), warnings);
    CodeWarnings.ofResult(
        tests.codes(outliers.tests()),
        "A code is in no statistic, and its die counts as a suspect. Retest those dies, or give a"
            + " larger --budget.",
        warnings);
    if (!outcome.widenedTests().isEmpty()) {
      warnings.add(
          Warning.Kind.CUTOFFS,
          "The limits of these tests were widened, since the budget has no room for all their"
              + " suspects: %s.",
          Names.list(
              outcome.widenedTests().stream()
                  .map(test -> outliers.tests().get(test).name())
                  .toList()));
    }
  }

  /**
   * Warns of wafers whose pattern has no name. {@code holding} says that some patterns are held.
   */
  public static void addUnnamed(WaferPatterns patterns, boolean holding, Warnings warnings) {
    List<String> unjudged =
        patterns.byWafer().keySet().stream()
            .filter(wafer -> patterns.on(wafer).equals(NamedPattern.UNJUDGED))
            .map(KeyText::shown)
            .toList();
    if (!unjudged.isEmpty()) {
      warnings.add(
          Warning.Kind.VERDICT,
          "Some dies have no verdict, so they count in no yield and as no fail: over 1%% on %s. If"
              + " bins are words or hex, name those that pass in --role 'COLUMN=verdict:A/B'.",
          Names.list(unjudged));
    }
    if (holding && patterns.count(null) > 0) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "--hold-patterns cannot judge %s whose pattern is not named. batches.csv says why.",
          Numbers.of(patterns.count(null), "wafer"));
    }
  }

  private static void addSmallLots(Map<String, Budget> budgets, Warnings warnings) {
    Map<String, Long> small = new TreeMap<>(KeyText.ORDER);
    budgets.forEach(
        (lot, budget) -> {
          if (budget.screened() > 0 && budget.chosen().allowed() == 0) {
            small.put(lot, budget.screened());
          }
        });
    if (!small.isEmpty()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "The budget is less than one of the %s, so none can be flagged. Give a larger one, or a"
              + " fixed limit.",
          budgets.size() == 1
              ? Numbers.of(small.values().iterator().next(), "screened die")
              : "screened dies in each of the lots " + Names.list(List.copyOf(small.keySet())));
    }
  }
}
