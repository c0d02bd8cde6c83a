package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.Yardstick;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the rules make of a group's passing dies on one scale: each die's highest score under each
 * rule, and the claims of those that are high enough to matter.
 */
public final class Scores implements Serializable {
  private static final long serialVersionUID = 1L;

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
    add(rule, test, yardstick.scores(values, group), die -> test, values);
  }

  /** Takes a score or NaN for each die, the test that counts most in it, and what was seen. */
  void add(Rule rule, int test, double[] scores, IntUnaryOperator testOf, double[] values) {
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
    claim(
        Claim.of(
            rule,
            test,
            Claim.Kind.FAR,
            suspects.build().toArray(),
            die -> capped(scores[die]),
            values));
  }

  private static double capped(double score) {
    return Math.min(score, Claim.GRAVE / 2);
  }

  void addGrave(Rule rule, int test, Claim.Kind kind, int[] some, double[] values) {
    for (int die : some) {
      highest(rule)[die] = (float) Claim.GRAVE;
      leading(rule)[die] = test;
    }
    claim(Claim.of(rule, test, kind, some, die -> Claim.GRAVE, values));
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
