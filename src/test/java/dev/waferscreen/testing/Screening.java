package dev.waferscreen.testing;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.FlagReasons;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.budget.PriorityCounts;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.outlier.rule.FailScoring;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Runs the outlier rules on simulated wafers of the lot L, without Spark. The wafers are numbered
 * from 1. For example, {@code Screening.of(Screening.budget("1%", Rule.PAT), wafer).reasons()}.
 */
public record Screening(OutlierSettings settings, WholeWafer values, BudgetedGroup group) {
  public static OutlierSettings budget(String budget, Rule... rules) {
    return new OutlierSettings(List.of(rules), OutlierSettings.policy(budget, null), 0.5, 3, 3);
  }

  public static OutlierSettings sixSigmas(Rule... rules) {
    return new OutlierSettings(List.of(rules), OutlierSettings.policy(null, 6.0), 0.5, 3, 3);
  }

  /** The tests are t0, t1 and so on. */
  public static Screening of(OutlierSettings settings, SquareWafer... wafers) {
    return of(new MeasurementScoring(settings, tests(wafers[0].values.length), Map.of()), wafers);
  }

  public static List<TestDefinition> tests(int count) {
    return IntStream.range(0, count).mapToObj(test -> TestDefinition.of("t" + test, "")).toList();
  }

  public static Screening of(MeasurementScoring rules, SquareWafer... wafers) {
    List<StoredBlock> pieces = new ArrayList<>();
    Map<String, FailMap> fails = new HashMap<>();
    FailMap stack = FailMap.EMPTY;
    for (SquareWafer wafer : wafers) {
      FailMap own = FailMap.of(wafer.whole());
      fails.put(key(pieces.size() + 1), own);
      stack = stack.plus(own);
      pieces.add(wafer.block(pieces.size() + 1));
    }
    OutlierSettings settings = rules.settings();
    WholeWafer values = new WholeWafer(pieces);
    ScoredGroup scored = rules.score(values);
    FailScoring.addTo(scored, fails, stack, settings);
    Budget budget = new PriorityCounts(scored, settings.policies()).budget();
    return new Screening(settings, values, new BudgetedGroup(scored, budget, rules.tests()));
  }

  public static String key(int wafer) {
    return KeyText.of(List.of("L", "" + wafer));
  }

  /** The id of a die. On the first wafer it is the die's index. */
  public static int id(int wafer, int die) {
    return 100_000 * (wafer - 1) + die;
  }

  public PassData<BudgetedGroup> source() {
    return PassData.of(List.of(group));
  }

  public FlagCounts outcome() {
    return FlagCounts.of(source(), settings.policies());
  }

  /** The reason of each flagged die, by its id. */
  public Map<Integer, String> reasons() {
    FlagReasons reasons = new FlagReasons(group.limits());
    Map<Integer, String> byId = new TreeMap<>();
    reasons
        .byDie()
        .forEach((die, flags) -> byId.put((int) group.dies().ids()[die], reasons.text(flags)));
    return byId;
  }

  /** The ids of the flagged dies. */
  public Set<Integer> flagged() {
    return reasons().keySet();
  }

  /** The highest score under a rule of each die of the first wafer. */
  public double[] scores(Rule rule) {
    GroupDies dies = group.dies();
    double[] scores = new double[(int) IntStream.of(dies.wafer()).filter(one -> one == 0).count()];
    RuleScores all = group.groupFlags().scores();
    IntStream.range(0, dies.size())
        .filter(die -> dies.wafer()[die] == 0)
        .forEach(die -> scores[(int) dies.ids()[die]] = all.highest(rule, die));
    return scores;
  }

  /** The limits of {@code pat} in the first test. */
  public List<LimitsInUnits.Limit> limits(int wafer) {
    return group.limits().of(Rule.PAT, 0, wafer - 1);
  }
}
