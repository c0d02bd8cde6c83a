package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.Yardstick;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the rules make of a group's passing dies on one scale: each die's highest score under each
 * rule, and the claims of those that are high enough to matter.
 */
public final class Scores implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final List<Claim.Kind> SIDES =
      List.of(Claim.Kind.LOW, Claim.Kind.BETWEEN, Claim.Kind.HIGH);

  /**
   * So many suspects with one value claim apart, lest they stand in the way of the test's others.
   */
  private static final int SPIKE = 4;

  /** What scored one test under one rule. */
  public record Gauge(Rule rule, int test, Yardstick yardstick) implements Serializable {}

  private final int dies;
  private final Allowance widest;
  private final double badShare;
  private final EnumMap<Rule, float[]> highest = new EnumMap<>(Rule.class);
  private final EnumMap<Rule, int[]> leading = new EnumMap<>(Rule.class);
  private final ArrayList<Claim> claims = new ArrayList<>();
  private final ArrayList<Gauge> gauges = new ArrayList<>();

  /** The claims hold every die that the {@code widest} allowance suspects. */
  Scores(int dies, Allowance widest, double badShare) {
    this.dies = dies;
    this.widest = widest;
    this.badShare = badShare;
  }

  /** Whether scores are in sigmas and shares, and not on the scale of {@link Rarity}. */
  boolean isFixed() {
    return widest.isFixed();
  }

  void add(Rule rule, int test, Yardstick yardstick, double[] values, GroupValues group) {
    gauges.add(new Gauge(rule, test, yardstick));
    double[] scores = yardstick.scores(values, group);
    GroupDies all = group.dies();
    int[] suspects = suspects(rule, scores, die -> test);
    Map<Double, Integer> sharing = new HashMap<>();
    IntStream.of(suspects)
        .filter(die -> rule.isPartAverage())
        .forEach(die -> sharing.merge(values[die], 1, Integer::sum));
    IntFunction<Claim.Kind> sideOf =
        die -> SIDES.get(1 + yardstick.side(all.wafer()[die], all.site()[die], values[die]));
    for (Claim.Kind side : suspects.length == 0 ? List.<Claim.Kind>of() : SIDES) {
      for (boolean spike : new boolean[] {false, true}) {
        int[] some =
            IntStream.of(suspects)
                .filter(
                    die ->
                        sideOf.apply(die) == side
                            && (sharing.getOrDefault(values[die], 1) >= SPIKE) == spike)
                .toArray();
        claim(Claim.of(rule, test, side, spike, some, die -> capped(scores[die]), values));
      }
    }
  }

  /** For a rule without sides. It takes a score or NaN for each die, and what was seen of it. */
  void add(Rule rule, double[] scores, IntUnaryOperator leadingTest, double[] values) {
    claim(
        Claim.of(
            rule,
            Claim.NO_TEST,
            Claim.Kind.HIGH,
            false,
            suspects(rule, scores, leadingTest),
            die -> capped(scores[die]),
            values));
  }

  /** Keeps each die's highest score, and gives the dies that may be suspect. */
  private int[] suspects(Rule rule, double[] scores, IntUnaryOperator testOf) {
    float[] best = highest(rule);
    int[] tests = leading(rule);
    double floor = widest.floor(rule, badShare);
    IntStream.Builder suspects = IntStream.builder();
    for (int die = 0; die < dies; die++) {
      double score = scores[die];
      if (!(score <= best[die]) && !Double.isNaN(score)) {
        best[die] = (float) capped(score);
        tests[die] = testOf.applyAsInt(die);
      }
      if (score >= floor) {
        suspects.add(die);
      }
    }
    return suspects.build().toArray();
  }

  private static double capped(double score) {
    return Math.min(score, Claim.GRAVE / 2);
  }

  void addGrave(Rule rule, int test, Claim.Kind kind, int[] some, double[] values) {
    for (int die : some) {
      highest(rule)[die] = (float) Claim.GRAVE;
      leading(rule)[die] = test;
    }
    claim(Claim.of(rule, test, kind, false, some, die -> Claim.GRAVE, values));
  }

  private void claim(Claim claim) {
    if (claim.dies().length > 0) {
      claims.add(claim);
    }
  }

  private float[] highest(Rule rule) {
    return highest.computeIfAbsent(
        rule,
        unused -> {
          float[] none = new float[dies];
          Arrays.fill(none, Float.NaN);
          return none;
        });
  }

  private int[] leading(Rule rule) {
    return leading.computeIfAbsent(rule, unused -> new int[dies]);
  }

  /** Scores to which more can be added, without a change to these. */
  Scores copy() {
    Scores copy = new Scores(dies, widest, badShare);
    copy.highest.putAll(highest);
    copy.leading.putAll(leading);
    copy.claims.addAll(claims);
    copy.gauges.addAll(gauges);
    return copy;
  }

  public double floor(Rule rule, Allowance allowance) {
    return allowance.floor(rule, badShare);
  }

  /** NaN for a die that the rule has not scored, as for any that did not pass. */
  public double highest(Rule rule, int die) {
    float[] scores = highest.get(rule);
    return scores == null || die >= dies ? Double.NaN : scores[die];
  }

  /** The test behind that score. */
  public int leading(Rule rule, int die) {
    int[] tests = leading.get(rule);
    return tests == null ? Claim.NO_TEST : tests[die];
  }

  /** The dies that one of some rules has scored. */
  public BitSet scored(Predicate<Rule> rules) {
    BitSet scored = new BitSet();
    highest.forEach(
        (rule, scores) -> {
          for (int die = 0; die < dies && rules.test(rule); die++) {
            if (!Float.isNaN(scores[die])) {
              scored.set(die);
            }
          }
        });
    return scored;
  }

  public List<Claim> claims() {
    return claims;
  }

  public List<Gauge> gauges() {
    return gauges;
  }
}
