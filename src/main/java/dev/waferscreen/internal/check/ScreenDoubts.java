package dev.waferscreen.internal.check;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Decides whether the result of the outlier screens is in doubt, and adds the notices on it. */
public final class ScreenDoubts {
  /** A wafer is odd as a whole where this share of its dies are suspects left unflagged. */
  private static final double MANY = 0.2;

  private ScreenDoubts() {}

  /** The checks that the command and the MLlib stage share. */
  public static void check(
      Outliers outliers, FlagCounts counts, TestSummaries tests, Warnings warnings) {
    IntFunction<String> name = test -> outliers.tests().get(test).name();
    checkOddWafers(counts, outliers.dies().key().has(DieColumn.WAFER), warnings);
    if (counts.all().unscreened() > 0) {
      boolean onlyFails =
          outliers.skipped().keySet().stream().allMatch(Rule::readsFails)
              && outliers.settings().rules().stream().allMatch(Rule::readsFails);
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "The measurements of %s were not screened: %s",
          Numbers.of(counts.all().unscreened(), "passing die"),
          onlyFails
              ? "the rules that you chose read only the tester's fails. Add pat to them."
              : "no rule could judge them. A lot needs "
                  + RobustSigma.FEWEST
                  + " passing dies with a test that varies.");
    }
    checkSmallLots(outliers.budgets(), warnings);
    List<CodeWarnings.Test> coded = new ArrayList<>();
    for (TestSummary whole : tests.whole()) {
      if (!whole.codes().isEmpty()) {
        long dies = whole.readings().coded();
        coded.add(
            new CodeWarnings.Test(
                name.apply(whole.test()), whole.codes(), dies, tests.unflaggedCodes(whole.test())));
      }
    }
    CodeWarnings.ofResult(
        coded,
        "A code is in no statistic, and its die counts as a suspect. Retest those dies, or give a"
            + " larger --budget.",
        warnings);
    if (!counts.widenedTests().isEmpty()) {
      warnings.add(
          Warning.Kind.CUTOFFS,
          "The limits of these tests were widened, since the budget has no room for all their"
              + " suspects: %s.",
          Listing.of(counts.widenedTests().stream().map(name::apply).toList()));
    }
  }

  private static void checkOddWafers(FlagCounts counts, boolean named, Warnings warnings) {
    List<String> odd =
        counts.wafers().entrySet().stream()
            .filter(
                wafer ->
                    wafer.getValue().spared() > Math.max(2, MANY * wafer.getValue().screened()))
            .map(wafer -> KeyText.shown(wafer.getKey()))
            .toList();
    if (!odd.isEmpty()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "Over %s of the passing dies%s%s are outliers that the budget has no room for, so no"
              + " screen of single dies will do there. A larger --budget flags more of them.",
          Numbers.percent(MANY),
          named ? " of " : "",
          named ? Listing.of(odd) : "");
    }
  }

  private static void checkSmallLots(Map<String, Budget> budgets, Warnings warnings) {
    TreeMap<String, Budget> small = new TreeMap<>(KeyText.ORDER);
    small.putAll(budgets);
    small.values().removeIf(budget -> budget.screened() == 0 || budget.chosen().allowed() > 0);
    if (!small.isEmpty()) {
      boolean alone = budgets.size() == 1;
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "The budget is less than one of the %s%s, so none can be flagged. Give a larger one, or a"
              + " fixed limit.",
          alone
              ? Numbers.of(small.firstEntry().getValue().screened(), "screened die")
              : "screened dies in each of the lots ",
          alone ? "" : Listing.of(small.keySet()));
    }
  }

  /** Warns of wafers whose pattern has no name. {@code holding} is for {@code --hold-patterns}. */
  public static void checkPatterns(WaferPatterns patterns, boolean holding, Warnings warnings) {
    List<String> unjudged =
        patterns.byWafer().keySet().stream()
            .filter(wafer -> patterns.on(wafer).unnamed() == NamedPattern.Unnamed.UNJUDGED)
            .map(KeyText::shown)
            .toList();
    if (!unjudged.isEmpty()) {
      warnings.add(
          Warning.Kind.VERDICT,
          "Some dies have no verdict, so they count in no yield and as no fail: over 1%% on %s. If"
              + " bins are words or hex, name those that pass in --role 'COLUMN=verdict:A/B'.",
          Listing.of(unjudged));
    }
    if (holding && patterns.count(null) > 0) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "--hold-patterns cannot judge %s whose pattern is not named. batches.csv says why.",
          Numbers.of(patterns.count(null), "wafer"));
    }
  }
}
