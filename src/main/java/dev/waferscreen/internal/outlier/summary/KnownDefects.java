package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.ScoreFrequencies;
import dev.waferscreen.internal.outlier.budget.ScoreRanks;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the rules rank the dies that passed the tester but are labelled defective, such as customer
 * returns. The rules never see the labels, so this is a fair test of them.
 *
 * @param listed the first of those dies, by wafer and place
 */
public record KnownDefects(List<Defect> listed) {
  private static final int LISTED = 1000;
  private static final int RULES = Rule.ALL.size();

  /**
   * How one rule ranks a die.
   *
   * @param rank how many screened dies score at least as high
   * @param yieldLoss the share of the other dies, not known to be defective, that score at least as
   *     high
   * @param test the test that adds most to the score
   */
  public record RuleRank(Rule rule, double score, long rank, double yieldLoss, int test) {}

  /**
   * A defective die. {@code singledOut} is the share of the other dies that rank as high under some
   * rule as it does under its best.
   */
  public record Defect(
      ScreenedDie die, boolean flagged, List<RuleRank> byRule, double singledOut) {}

  /** A defective die with its score and its leading test under each rule. */
  private record Scored(ScreenedDie die, boolean flagged, double[] scores, int[] tests)
      implements Serializable {}

  /** Takes three passes: to rank the scores, to rank the dies' best ranks, and to find the dies. */
  public static KnownDefects of(PassData<BudgetedGroup> groups) {
    List<ScoreRanks> ranks = tally(groups, 2 * RULES, KnownDefects::countScores);
    List<ScoreRanks> ofAll = List.copyOf(ranks.subList(0, RULES));
    ScoreRanks best =
        tally(groups, 1, (tallies, group) -> countBest(group, ofAll, tallies[0])).get(0);
    double others = (double) best.reaching()[0];
    List<Defect> listed = new ArrayList<>();
    List<Scored> first =
        groups.collect(
            ArrayList::new,
            (found, group) -> keepFirst(found, defects(group)),
            KnownDefects::keepFirst);
    for (Scored found : first) {
      List<RuleRank> byRule = new ArrayList<>();
      for (int rule = 0; rule < RULES; rule++) {
        double score = found.scores[rule];
        if (!Double.isNaN(score)) {
          long rank = ofAll.get(rule).of(score);
          double loss = ranks.get(RULES + rule).of(score) / others;
          byRule.add(new RuleRank(Rule.ALL.get(rule), score, rank, loss, found.tests[rule]));
        }
      }
      DoubleStream asHigh = byRule.stream().mapToDouble(by -> best.of((double) -by.rank) / others);
      listed.add(new Defect(found.die, found.flagged, byRule, asHigh.min().orElse(Double.NaN)));
    }
    return new KnownDefects(listed);
  }

  /** A pass that tallies scores over all groups, so that any score can then be given its rank. */
  private static List<ScoreRanks> tally(
      PassData<BudgetedGroup> groups,
      int size,
      PassData.Step<ScoreFrequencies[], BudgetedGroup> count) {
    ScoreFrequencies[] tallies =
        groups.collect(
            () ->
                Stream.generate(ScoreFrequencies::new).limit(size).toArray(ScoreFrequencies[]::new),
            count,
            (ours, theirs) -> Arrays.setAll(ours, i -> ours[i].merge(theirs[i])));
    return Stream.of(tallies).map(ScoreFrequencies::ranks).toList();
  }

  /** A die's score under each rule, as people see it and to four digits; NaN without one. */
  private static double[] scores(BudgetedGroup group, int die) {
    LimitPolicy policy = group.budget().chosen().policy();
    RuleScores scores = group.scored().scores(policy);
    return Rule.ALL.stream()
        .mapToDouble(rule -> Rounding.significant(policy.shown(scores.highest(rule, die)), 4))
        .toArray();
  }

  /** Tallies the scores by rule: first of all dies, and then without the known defects. */
  private static void countScores(ScoreFrequencies[] tallies, BudgetedGroup group) {
    for (int die = 0; die < group.dies().passing(); die++) {
      double[] scores = scores(group, die);
      boolean defective = group.dies().labels()[die] == Label.DEFECTIVE;
      for (int rule = 0; rule < RULES; rule++) {
        tallies[rule].add(scores[rule]);
        tallies[RULES + rule].add(defective ? Double.NaN : scores[rule]);
      }
    }
  }

  /** Each die's best rank under any rule, negated so that the first is the highest. */
  private static void countBest(
      BudgetedGroup group, List<ScoreRanks> ranks, ScoreFrequencies tally) {
    for (int die = 0; die < group.dies().passing(); die++) {
      if (group.dies().labels()[die] != Label.DEFECTIVE) {
        double[] scores = scores(group, die);
        IntStream.range(0, RULES)
            .filter(rule -> !Double.isNaN(scores[rule]))
            .mapToLong(rule -> ranks.get(rule).of(scores[rule]))
            .min()
            .ifPresent(rank -> tally.add((double) -rank));
      }
    }
  }

  private static List<Scored> defects(BudgetedGroup group) {
    GroupFlags groupFlags = group.groupFlags();
    GroupDies dies = group.dies();
    int[] flagging = groupFlags.ruleBits();
    List<Scored> defects = new ArrayList<>();
    for (int die = 0; die < dies.passing(); die++) {
      if (dies.labels()[die] == Label.DEFECTIVE) {
        int[] tests = leadingTests(groupFlags.scores(), die);
        boolean flagged = flagging[die] != 0;
        defects.add(new Scored(ScreenedDie.of(dies, die), flagged, scores(group, die), tests));
      }
    }
    return defects;
  }

  private static int[] leadingTests(RuleScores scores, int die) {
    return Rule.ALL.stream().mapToInt(rule -> scores.leadingTest(rule, die)).toArray();
  }

  private static void keepFirst(List<Scored> found, List<Scored> more) {
    found.addAll(more);
    found.sort(Comparator.comparing(Scored::die, ScreenedDie.ORDER));
    found.subList(Math.min(LISTED, found.size()), found.size()).clear();
  }
}
