package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * A pass that counts the flagged dies of a screened lot: by wafer and by rule under the chosen
 * budget, and by rule under each of the budgets that the report compares.
 */
public final class FlagCounts implements Aggregate<BudgetedGroup, FlagCounts> {
  private static final int RULES = Rule.ALL.size();

  /**
   * The dies of one wafer.
   *
   * @param screened the passing ones that some rule has scored
   * @param unmeasured the screened ones without a measurement, which are judged by their place
   *     alone
   * @param unscreened the passing ones that were measured, but whose measurements no rule could
   *     judge
   * @param spared the suspects that the budget has no room for
   * @param byRule how many dies each rule flags
   * @param labelled the flags of the screened dies against their labels
   */
  public record Wafer(
      long dies,
      long passed,
      long screened,
      long unmeasured,
      long unscreened,
      long flagged,
      long spared,
      long[] byRule,
      Confusion labelled)
      implements Serializable {
    public static final Wafer EMPTY =
        new Wafer(0, 0, 0, 0, 0, 0, 0, new long[RULES], Confusion.EMPTY);

    public Wafer plus(Wafer other) {
      long[] both = byRule.clone();
      Counters.add(both, other.byRule);
      return new Wafer(
          dies + other.dies,
          passed + other.passed,
          screened + other.screened,
          unmeasured + other.unmeasured,
          unscreened + other.unscreened,
          flagged + other.flagged,
          spared + other.spared,
          both,
          labelled.plus(other.labelled));
    }
  }

  private final List<LimitPolicy> policies;
  private final TreeSet<Integer> widenedTests = new TreeSet<>();
  private final TreeMap<String, Wafer> wafers = new TreeMap<>(KeyText.ORDER);

  /** By policy and by a set of rules as bits, the dies that exactly those rules flag. */
  private final long[][] overlaps;

  private FlagCounts(List<LimitPolicy> policies) {
    this.policies = policies;
    overlaps = new long[policies.size()][1 << RULES];
  }

  /** The policies must be those of the groups' grants, in the same order. */
  public static FlagCounts of(PassData<BudgetedGroup> groups, List<LimitPolicy> policies) {
    return groups.aggregate(() -> new FlagCounts(policies));
  }

  @Override
  public void add(BudgetedGroup group) {
    List<Budget.Grant> grants = group.budget().grants();
    for (int policy = 0; policy < overlaps.length; policy++) {
      for (int rules : new GroupFlags(group.scored(), grants.get(policy)).ruleBits()) {
        overlaps[policy][rules]++;
      }
    }
    GroupFlags groupFlags = group.groupFlags();
    GroupDies dies = group.dies();
    int[] flagging = groupFlags.ruleBits();
    BitSet screened = group.scored().screened();
    BitSet suspects = groupFlags.suspects();
    BitSet byMeasurements = groupFlags.scores().scored(rule -> !rule.readsFails());
    int[] sizes = new int[dies.wafers().size()];
    IntStream.of(dies.wafer()).forEach(wafer -> sizes[wafer]++);
    int[][] passing = dies.byWafer();
    for (int wafer = 0; wafer < sizes.length; wafer++) {
      int[] own = passing[wafer];
      ToLongFunction<IntPredicate> count = which -> IntStream.of(own).filter(which).count();
      ScoreTable labelled = new ScoreTable();
      IntStream.of(own)
          .filter(die -> screened.get(die) && dies.labels()[die] != Label.UNKNOWN)
          .forEach(die -> labelled.add(Math.min(1, flagging[die]), dies.labels()[die], 1));
      wafers.merge(
          dies.wafers().get(wafer),
          new Wafer(
              sizes[wafer],
              own.length,
              count.applyAsLong(screened::get),
              count.applyAsLong(die -> screened.get(die) && !dies.measured().get(die)),
              count.applyAsLong(die -> dies.measured().get(die) && !byMeasurements.get(die)),
              count.applyAsLong(die -> flagging[die] != 0),
              count.applyAsLong(die -> flagging[die] == 0 && suspects.get(die)),
              IntStream.range(0, RULES)
                  .mapToLong(rule -> count.applyAsLong(die -> (flagging[die] >> rule & 1) == 1))
                  .toArray(),
              labelled.at(1)),
          Wafer::plus);
    }
    boolean hasBudget = group.budget().chosen().allowed() > 0;
    groupFlags.scores().suspectLists().stream()
        .filter(list -> hasBudget && list.test() != SuspectList.NO_TEST && list.kind().isFar())
        .filter(groupFlags::spares)
        .forEach(list -> widenedTests.add(list.test()));
  }

  @Override
  public FlagCounts merge(FlagCounts other) {
    widenedTests.addAll(other.widenedTests);
    other.wafers.forEach((name, wafer) -> wafers.merge(name, wafer, Wafer::plus));
    for (int policy = 0; policy < overlaps.length; policy++) {
      Counters.add(overlaps[policy], other.overlaps[policy]);
    }
    return this;
  }

  public SortedMap<String, Wafer> wafers() {
    return wafers;
  }

  /** The tests whose limits had to be widened past some suspects, to keep within the budget. */
  public Set<Integer> widenedTests() {
    return widenedTests;
  }

  public Wafer all() {
    return wafers.values().stream().reduce(Wafer.EMPTY, Wafer::plus);
  }

  public long flagged(LimitPolicy policy, Rule rule) {
    return count(policy, rules -> (rules >> rule.index() & 1) == 1);
  }

  /** The dies that no other rule flags too. */
  public long flaggedOnly(LimitPolicy policy, Rule rule) {
    return overlaps[policies.indexOf(policy)][1 << rule.index()];
  }

  public long flagged(LimitPolicy policy) {
    return count(policy, rules -> rules != 0);
  }

  private long count(LimitPolicy policy, IntPredicate rules) {
    return IntStream.range(0, 1 << RULES)
        .filter(rules)
        .mapToLong(bits -> overlaps[policies.indexOf(policy)][bits])
        .sum();
  }
}
