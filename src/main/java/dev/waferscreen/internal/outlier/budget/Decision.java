package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.Scores;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one allowance makes of a group's scores: the limit of each claim, and the flagged dies. */
public final class Decision {
  /** A die that a claim flags, by its place in that claim. */
  public record Flag(Claim claim, int place, double limit) {
    public int die() {
      return claim.dies()[place];
    }

    public double score() {
      return claim.scores()[place];
    }

    public double value() {
      return claim.values()[place];
    }
  }

  private record Key(Rule rule, int test, Claim.Kind kind, boolean spike) {}

  private final ScreenedGroup group;
  private final Allowance allowance;
  private final Scores scores;

  /** Those that lie above the floor, as the budget has no room for all their suspects. */
  private final Map<Key, Double> widened = new HashMap<>();

  public Decision(ScreenedGroup group, Budget.Grant grant) {
    this.group = group;
    allowance = grant.allowance();
    scores = group.scores(allowance);
    List<double[]> priorities = allowance.isFixed() ? List.of() : Priorities.of(group, allowance);
    for (int i = 0; i < priorities.size(); i++) {
      Claim claim = scores.claims().get(i);
      int served =
          (int) DoubleStream.of(priorities.get(i)).filter(one -> one >= grant.priority()).count();
      if (served < priorities.get(i).length) {
        double next = claim.scores()[served];
        double limit =
            served == 0
                ? 1.001 * next
                : Math.max(Math.nextUp(next), next / 2 + claim.scores()[served - 1] / 2);
        widened.put(new Key(claim.rule(), claim.test(), claim.kind(), claim.spike()), limit);
      }
    }
  }

  public ScreenedGroup group() {
    return group;
  }

  public Allowance allowance() {
    return allowance;
  }

  public Scores scores() {
    return scores;
  }

  /** The score from which a die is flagged. */
  double limit(Rule rule, int test, Claim.Kind kind) {
    Double limit = widened.get(new Key(rule, test, kind, false));
    return limit == null ? scores.floor(rule, allowance) : limit;
  }

  /** A spike within its test's limits passes as any value does. */
  private double limit(Claim claim) {
    return Math.max(
        limit(claim.rule(), claim.test(), claim.kind()),
        widened.getOrDefault(
            new Key(claim.rule(), claim.test(), claim.kind(), claim.spike()), 0.0));
  }

  /** Whether it leaves some suspect of a claim unflagged. */
  public boolean spares(Claim claim) {
    return claim.reaching(limit(claim)) < claim.reaching(scores.floor(claim.rule(), allowance));
  }

  /** The suspects of spikes that the budget has no room for, as if they were flags. */
  Stream<Flag> sparedSpikes() {
    return scores.claims().stream()
        .filter(Claim::spike)
        .flatMap(
            claim ->
                IntStream.range(
                        claim.reaching(limit(claim)),
                        claim.reaching(scores.floor(claim.rule(), allowance)))
                    .mapToObj(place -> new Flag(claim, place, limit(claim))));
  }

  /** Whether the budget has no room for some suspects of a test under a rule. */
  boolean isWidened(Rule rule, int test, Claim.Kind kind) {
    return widened.containsKey(new Key(rule, test, kind, false));
  }

  public Stream<Flag> flags() {
    return scores.claims().stream()
        .flatMap(
            claim -> {
              double limit = limit(claim);
              return IntStream.range(0, claim.reaching(limit))
                  .mapToObj(place -> new Flag(claim, place, limit));
            });
  }

  /** For a rule that reads many tests, the one that counts most. */
  public int test(Flag flag) {
    Claim claim = flag.claim;
    return claim.test() == Claim.NO_TEST ? scores.leading(claim.rule(), flag.die()) : claim.test();
  }

  /** For each die, a bit for each rule that flags it. */
  public int[] flagging() {
    int[] rules = new int[group.dies().size()];
    flags().forEach(flag -> rules[flag.die()] |= 1 << flag.claim.rule().place());
    return rules;
  }

  /** The dies beyond what chance explains, whether or not the budget has room for them. */
  public BitSet suspects() {
    BitSet suspects = new BitSet();
    for (Claim claim : scores.claims()) {
      Arrays.stream(claim.dies(), 0, claim.reaching(scores.floor(claim.rule(), allowance)))
          .forEach(suspects::set);
    }
    return suspects;
  }

  /**
   * Each die's highest score as a multiple of its limit, so that 1 or more is flagged; NaN for one
   * that was not screened.
   */
  public double[] multiples() {
    double[] multiples = new double[group.dies().size()];
    Arrays.fill(multiples, Double.NaN);
    for (int die : group.screened().stream().toArray()) {
      multiples[die] = 0;
    }
    for (Rule rule : Rule.ALL) {
      double floor = scores.floor(rule, allowance);
      for (int die = 0; die < multiples.length; die++) {
        if (scores.highest(rule, die) < floor) {
          multiples[die] = Math.max(multiples[die], multiple(scores.highest(rule, die), floor));
        }
      }
    }
    for (Claim claim : scores.claims()) {
      double limit = limit(claim);
      for (int place = 0; place < claim.dies().length; place++) {
        int die = claim.dies()[place];
        multiples[die] = Math.max(multiples[die], multiple(claim.scores()[place], limit));
      }
    }
    int[] flagging = flagging();
    Arrays.setAll(
        multiples,
        die ->
            flagging[die] == 0
                ? Math.min(multiples[die], Math.nextDown(1.0))
                : Math.max(multiples[die], 1));
    return multiples;
  }

  double multiple(double score, double limit) {
    return allowance.shown(score) / allowance.shown(limit);
  }
}
