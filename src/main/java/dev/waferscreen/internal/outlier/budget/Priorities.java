package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores;
import dev.waferscreen.internal.outlier.rule.RuleScores.RuleAndTest;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;

/**
 * The order in which suspects are flagged where a budget has no room for all. As in D'Hondt's
 * method of sharing seats, the k-th suspect of a list has the priority {@code (1 - threshold /
 * score) / k}. The numerator stays below 1 however far out a die is. So the rarest dies go first,
 * and yet no test can crowd out the others.
 */
final class Priorities {
  /** Priorities keep 16 bits of their mantissa, so that a lot of any size has few distinct ones. */
  private static final int DROPPED_BITS = 0x7f;

  /**
   * Each list gets a random weight this close to 1. Otherwise lists with equal priorities would all
   * be spared, even where some of them fit the budget.
   */
  private static final double TIE_BREAK = 0.01;

  private final RuleScores scores;
  private final LimitPolicy policy;
  private final double room;

  /** By rule and die, how many lists suspect it. */
  private final Map<Rule, int[]> listsWith = new EnumMap<>(Rule.class);

  /** The suspects on all sides of each test, without those of spikes. */
  private final Map<RuleAndTest, Integer> suspectsOf = new HashMap<>();

  /** By die, the most suspects that share one of its values. */
  private final int[] mostSharing;

  private Priorities(ScoredGroup group, LimitPolicy policy) {
    this.policy = policy;
    scores = group.scores(policy);
    room = policy.budget() * group.screened().cardinality();
    mostSharing = new int[group.dies().passing()];
    for (SuspectList list : scores.suspectLists()) {
      int[] lists = listsWith.computeIfAbsent(list.rule(), unused -> new int[mostSharing.length]);
      int[] sharing = sharing(list);
      if (list.kind().isFar() && !list.spike()) {
        suspectsOf.merge(list.key(), sharing.length, Integer::sum);
      }
      for (int i = 0; i < sharing.length; i++) {
        int die = list.dies()[i];
        lists[die]++;
        mostSharing[die] = Math.max(mostSharing[die], sharing[i]);
      }
    }
  }

  /** Gives each list with its suspects' priorities, which never rise. A fixed limit has none. */
  static void forEach(
      ScoredGroup group, LimitPolicy policy, BiConsumer<SuspectList, double[]> action) {
    if (!policy.isFixed()) {
      Priorities all = new Priorities(group, policy);
      SplittableRandom random = new SplittableRandom(group.dies().name().hashCode());
      for (SuspectList list : all.scores.suspectLists()) {
        action.accept(list, all.of(list, 1 - TIE_BREAK * random.nextDouble()));
      }
    }
  }

  /** For each suspect of a list, how many of them have its exact reading. */
  private int[] sharing(SuspectList list) {
    double[] values =
        Arrays.copyOf(list.values(), list.reaching(scores.threshold(list.rule(), policy)));
    Map<Double, Integer> dies = new HashMap<>();
    if (hasReadings(list)) {
      DoubleStream.of(values).forEach(value -> dies.merge(value, 1, Integer::sum));
    }
    return DoubleStream.of(values).mapToInt(value -> dies.getOrDefault(value, 1)).toArray();
  }

  private static boolean hasReadings(SuspectList list) {
    return list.rule().isPartAverage() || list.kind() == SuspectList.Kind.CODE;
  }

  private double[] of(SuspectList list, double weight) {
    double threshold = scores.threshold(list.rule(), policy);
    int[] sharing = sharing(list);
    int count = sharing.length;
    // Tests that suspect the same dies share their turns, or each would put another die first.
    int[] lists = Objects.requireNonNull(listsWith.get(list.rule()));
    double overlap = Math.min(count, mean(lists, list, count));
    // Defects scatter and codes do not, so a value that n suspects share counts n times.
    double shared = hasReadings(list) ? 1 : mean(mostSharing, list, count);
    // A test that alone would exceed the budget has a long tail, so its k-th counts k times.
    boolean longTail = Math.max(count, suspectsOf.getOrDefault(list.key(), 0)) > room;
    double[] priorities = new double[count];
    for (int first = 0, end = 0; first < count; first = end) {
      // No limit can separate equal scores, so they all get the turn of the last.
      for (; end < count && list.scores()[end] == list.scores()[first]; end++) {
        shared = Math.max(shared, sharing[end]);
      }
      double turn = end * overlap * shared * (longTail ? end : 1);
      float exact = (float) (weight * (1 - threshold / list.scores()[first]) / turn);
      float priority = Float.intBitsToFloat(Float.floatToIntBits(exact) & ~DROPPED_BITS);
      Arrays.fill(priorities, first, end, priority);
    }
    return priorities;
  }

  private static double mean(int[] byDie, SuspectList list, int count) {
    return Arrays.stream(list.dies(), 0, count).map(die -> byDie[die]).average().orElse(1);
  }
}
