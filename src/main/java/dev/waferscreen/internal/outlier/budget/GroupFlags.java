package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores;
import dev.waferscreen.internal.outlier.rule.RuleScores.RuleAndTest;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import dev.waferscreen.internal.outlier.rule.SuspectList.Kind;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which dies of a group one policy flags, and from which score. A limit starts at the threshold for
 * suspects. Where the budget has no room for a whole list, that list's limit is widened to just
 * past the suspects that are <em>spared</em>.
 */
public final class GroupFlags {
  /** A die by its index in a list of suspects, and the score from which that list is flagged. */
  public record Flag(SuspectList list, int index, double limit) {
    public int die() {
      return list.dies()[index];
    }

    public double score() {
      return list.scores()[index];
    }

    public double value() {
      return list.values()[index];
    }
  }

  private record Key(RuleAndTest test, Kind kind, boolean spike) {
    Key(SuspectList list) {
      this(list.key(), list.kind(), list.spike());
    }
  }

  private final ScoredGroup group;
  final LimitPolicy policy;
  private final RuleScores scores;
  private final Map<Key, Double> widened = new HashMap<>();

  public GroupFlags(ScoredGroup group, Budget.Grant grant) {
    this.group = group;
    policy = grant.policy();
    scores = group.scores(policy);
    Priorities.forEach(
        group,
        policy,
        (list, priorities) -> {
          int flagged =
              (int) DoubleStream.of(priorities).filter(p -> p >= grant.priority()).count();
          if (flagged < priorities.length) {
            double spared = list.scores()[flagged];
            double limit =
                flagged == 0
                    ? 1.001 * spared
                    : Math.max(Math.nextUp(spared), spared / 2 + list.scores()[flagged - 1] / 2);
            widened.put(new Key(list), limit);
          }
        });
  }

  public ScoredGroup group() {
    return group;
  }

  public RuleScores scores() {
    return scores;
  }

  /** The score from which a die is flagged. */
  double limit(RuleAndTest test, Kind kind) {
    return widened.getOrDefault(new Key(test, kind, false), scores.threshold(test.rule(), policy));
  }

  /** A spike must also lie beyond the limit of its test, since within that any value passes. */
  private double limit(SuspectList list) {
    return Math.max(limit(list.key(), list.kind()), widened.getOrDefault(new Key(list), 0.0));
  }

  boolean isWidened(RuleAndTest test, Kind kind) {
    return widened.containsKey(new Key(test, kind, false));
  }

  private int suspectCount(SuspectList list) {
    return list.reaching(scores.threshold(list.rule(), policy));
  }

  /** Whether it leaves some suspect of a list unflagged. */
  public boolean spares(SuspectList list) {
    return list.reaching(limit(list)) < suspectCount(list);
  }

  /** The spared suspects of spikes, in the form of flags. */
  Stream<Flag> sparedSpikes() {
    return scores.suspectLists().stream()
        .filter(SuspectList::spike)
        .flatMap(list -> flags(list, list.reaching(limit(list)), suspectCount(list)));
  }

  public Stream<Flag> flags() {
    return scores.suspectLists().stream()
        .flatMap(list -> flags(list, 0, list.reaching(limit(list))));
  }

  private Stream<Flag> flags(SuspectList list, int from, int to) {
    double limit = limit(list);
    return IntStream.range(from, to).mapToObj(index -> new Flag(list, index, limit));
  }

  /** The test of a flag. For a rule that reads many, it is the one that counts most. */
  public int test(Flag flag) {
    SuspectList list = flag.list;
    return list.test() == SuspectList.NO_TEST
        ? scores.leadingTest(list.rule(), flag.die())
        : list.test();
  }

  /** For each die, a bit for each rule that flags it. */
  public int[] ruleBits() {
    int[] rules = new int[group.dies().size()];
    flags().forEach(flag -> rules[flag.die()] |= 1 << flag.list.rule().index());
    return rules;
  }

  /** The dies beyond what chance explains, whether or not the budget has room for them. */
  public BitSet suspects() {
    BitSet dies = new BitSet();
    for (SuspectList list : scores.suspectLists()) {
      Arrays.stream(list.dies(), 0, suspectCount(list)).forEach(dies::set);
    }
    return dies;
  }

  /**
   * Each die's highest score as a multiple of its limit, so that 1 or more is flagged; NaN for one
   * that was not screened.
   */
  public double[] relativeScores() {
    double[] multiples = new double[group.dies().size()];
    BitSet screened = group.screened();
    Arrays.setAll(multiples, die -> screened.get(die) ? 0 : Double.NaN);
    for (Rule rule : Rule.ALL) {
      double threshold = scores.threshold(rule, policy);
      for (int die = 0; die < multiples.length; die++) {
        if (scores.highest(rule, die) < threshold) {
          raise(multiples, die, scores.highest(rule, die), threshold);
        }
      }
    }
    scores.suspectLists().stream()
        .flatMap(list -> flags(list, 0, list.dies().length))
        .forEach(listed -> raise(multiples, listed.die(), listed.score(), listed.limit));
    // Rounding must not carry a die to the wrong side of 1.
    int[] rules = ruleBits();
    double under = Math.nextDown(1.0);
    Arrays.setAll(
        multiples,
        die -> rules[die] == 0 ? Math.min(multiples[die], under) : Math.max(multiples[die], 1));
    return multiples;
  }

  private void raise(double[] multiples, int die, double score, double limit) {
    multiples[die] = Math.max(multiples[die], policy.shown(score) / policy.shown(limit));
  }
}
