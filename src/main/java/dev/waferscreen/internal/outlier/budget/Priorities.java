package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.Scores;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * The order in which suspects are served where a budget has no room for all. A suspect's margin is
 * {@code 1 - floor / score}, which is below 1 however far out it is. As in D'Hondt's method, the
 * k-th suspect of a claim has a k-th of its margin as its priority. So the rarest dies go first,
 * and no test can crowd out the others.
 */
final class Priorities {
  /** Priorities keep 16 bits of their digits, so that a lot of any size has few distinct ones. */
  private static final int DROPPED_BITS = 0x7f;

  /** Claims differ by up to this share, lest equal ones all be refused where only some fit. */
  private static final double TIE_BREAK = 0.01;

  private final Scores scores;
  private final Allowance allowance;
  private final double room;

  /** By rule and die, the claims that suspect it. */
  private final Map<Rule, int[]> claimsOn = new EnumMap<>(Rule.class);

  /** By rule and test, the suspects of all its sides, without those of spikes. */
  private final Map<List<Integer>, Integer> demands = new HashMap<>();

  /** By die, the most suspects that share one of its values. */
  private final int[] equals;

  private Priorities(ScreenedGroup group, Allowance allowance) {
    this.allowance = allowance;
    scores = group.scores(allowance);
    room = allowance.budget() * group.screened().cardinality();
    equals = new int[group.dies().passing()];
    Arrays.fill(equals, 1);
    for (Claim claim : scores.claims()) {
      int[] counts = claimsOn.computeIfAbsent(claim.rule(), unused -> new int[equals.length]);
      int[] sharing = sharing(claim);
      if (claim.kind().isFar() && !claim.spike()) {
        demands.merge(List.of(claim.rule().place(), claim.test()), sharing.length, Integer::sum);
      }
      for (int place = 0; place < sharing.length; place++) {
        int die = claim.dies()[place];
        counts[die]++;
        equals[die] = Math.max(equals[die], sharing[place]);
      }
    }
  }

  /** For each claim, the priorities of its suspects, which never rise. */
  static List<double[]> of(ScreenedGroup group, Allowance allowance) {
    Priorities all = new Priorities(group, allowance);
    SplittableRandom random = new SplittableRandom(group.dies().name().hashCode());
    return all.scores.claims().stream()
        .map(claim -> all.of(claim, 1 - TIE_BREAK * random.nextDouble()))
        .toList();
  }

  /** For each suspect of a claim, how many of them have its very value in the test. */
  private int[] sharing(Claim claim) {
    double[] values =
        Arrays.copyOf(claim.values(), claim.reaching(scores.floor(claim.rule(), allowance)));
    Map<Double, Integer> dies = new HashMap<>();
    if (readsValues(claim)) {
      DoubleStream.of(values).forEach(value -> dies.merge(value, 1, Integer::sum));
    }
    return DoubleStream.of(values).mapToInt(value -> dies.getOrDefault(value, 1)).toArray();
  }

  private static boolean readsValues(Claim claim) {
    return claim.rule().isPartAverage() || claim.kind() == Claim.Kind.CODE;
  }

  /**
   * Three kinds of claim wait longer. Tests that suspect the same dies share their turns, or each
   * would put another die first. Defects scatter, so a value that n suspects share counts n times.
   * And a test that alone would pass the budget has a long tail, so its k-th suspect counts k
   * times.
   */
  private double[] of(Claim claim, double weight) {
    double floor = scores.floor(claim.rule(), allowance);
    int[] sharing = sharing(claim);
    int suspects = sharing.length;
    double twins =
        Math.min(
            suspects, mean(Objects.requireNonNull(claimsOn.get(claim.rule())), claim, suspects));
    double shared = readsValues(claim) ? 1 : mean(equals, claim, suspects);
    boolean tooMany =
        Math.max(suspects, demands.getOrDefault(List.of(claim.rule().place(), claim.test()), 0))
            > room;
    double[] priorities = new double[suspects];
    for (int first = 0, end = 0; first < suspects; first = end) {
      for (; end < suspects && claim.scores()[end] == claim.scores()[first]; end++) {
        shared = Math.max(shared, sharing[end]);
      }
      double turn = end * twins * shared * (tooMany ? end : 1);
      float priority = (float) (weight * (1 - floor / claim.scores()[first]) / turn);
      Arrays.fill(
          priorities,
          first,
          end,
          Float.intBitsToFloat(Float.floatToIntBits(priority) & ~DROPPED_BITS));
    }
    return priorities;
  }

  private static double mean(int[] byDie, Claim claim, int suspects) {
    return Arrays.stream(claim.dies(), 0, suspects).map(die -> byDie[die]).average().orElse(1);
  }
}
