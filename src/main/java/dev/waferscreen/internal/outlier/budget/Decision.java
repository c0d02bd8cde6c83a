package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.Claim.Kind;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.Scores;
import dev.waferscreen.internal.outlier.rule.Scores.RuleAndTest;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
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
public final class Decision {
  /** A die by its index in a list of suspects, and the score from which that list is flagged. */
  public record Flag(Claim claim, int index, double limit) {
    public int die() {
      return claim.dies()[index];
    }

    public double score() {
      return claim.scores()[index];
    }

    public double value() {
      return claim.values()[index];
    }
  }

  private record Key(RuleAndTest test, Kind kind, boolean spike) {
    Key(Claim list) {
      this(list.key(), list.kind(), list.spike());
    }
  }

  private final ScreenedGroup group;
  final Allowance policy;
  private final Scores scores;
  private final Map<Key, Double> widened = new HashMap<>();

  public Decision(ScreenedGroup group, Budget.Grant grant) {
    this.group = group;
    policy = grant.allowance();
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

  public ScreenedGroup group() {
    return group;
  }

  public Scores scores() {
    return scores;
  }

  /** The score from which a die is flagged. */
  double limit(RuleAndTest test, Kind kind) {
    return widened.getOrDefault(new Key(test, kind, false), scores.floor(test.rule(), policy));
  }

  /** A spike must also lie beyond the limit of its test, since within that any value passes. */
  private double limit(Claim list) {
    return Math.max(limit(list.key(), list.kind()), widened.getOrDefault(new Key(list), 0.0));
  }

  boolean isWidened(RuleAndTest test, Kind kind) {
    return widened.containsKey(new Key(test, kind, false));
  }

  private int suspectCount(Claim list) {
    return list.reaching(scores.floor(list.rule(), policy));
  }

  /** Whether it leaves some suspect of a list unflagged. */
  public boolean spares(Claim list) {
    return list.reaching(limit(list)) < suspectCount(list);
  }

  /** The spared suspects of spikes, in the form of flags. */
  Stream<Flag> sparedSpikes() {
    return scores.claims().stream()
        .filter(Claim::spike)
        .flatMap(list -> flags(list, list.reaching(limit(list)), suspectCount(list)));
  }

  public Stream<Flag> flags() {
    return scores.claims().stream().flatMap(list -> flags(list, 0, list.reaching(limit(list))));
  }

  private Stream<Flag> flags(Claim list, int from, int to) {
    double limit = limit(list);
    return IntStream.range(from, to).mapToObj(index -> new Flag(list, index, limit));
  }

  /** The test of a flag. For a rule that reads many, it is the one that counts most. */
  public int test(Flag flag) {
    Claim list = flag.claim;
    return list.test() == Claim.NO_TEST ? scores.leading(list.rule(), flag.die()) : list.test();
  }

  /** For each die, a bit for each rule that flags it. */
  public int[] flagging() {
    int[] rules = new int[group.dies().size()];
    flags().forEach(flag -> rules[flag.die()] |= 1 << flag.claim.rule().place());
    return rules;
  }

  /** The dies beyond what chance explains, whether or not the budget has room for them. */
  public BitSet suspects() {
    BitSet dies = new BitSet();
    scores
        .claims()
        .forEach(list -> Arrays.stream(list.dies(), 0, suspectCount(list)).forEach(dies::set));
    return dies;
  }

  /**
   * Each die's highest score as a multiple of its limit, so that 1 or more is flagged; NaN for one
   * that was not screened.
   */
  public double[] multiples() {
    double[] multiples = new double[group.dies().size()];
    BitSet screened = group.screened();
    Arrays.setAll(multiples, die -> screened.get(die) ? 0 : Double.NaN);
    for (Rule rule : Rule.ALL) {
      double threshold = scores.floor(rule, policy);
      for (int die = 0; die < multiples.length; die++) {
        if (scores.highest(rule, die) < threshold) {
          raise(multiples, die, scores.highest(rule, die), threshold);
        }
      }
    }
    scores.claims().stream()
        .flatMap(list -> flags(list, 0, list.dies().length))
        .forEach(listed -> raise(multiples, listed.die(), listed.score(), listed.limit));
    // Rounding must not carry a die to the wrong side of 1.
    int[] rules = flagging();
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
