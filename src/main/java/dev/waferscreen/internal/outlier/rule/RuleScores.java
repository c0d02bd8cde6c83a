package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.TestScorer;
import dev.waferscreen.internal.outlier.rule.FailRule.Rating;
import dev.waferscreen.internal.outlier.rule.SuspectList.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the rules make of a group's passing dies on one scale, which is either that of a fixed limit
 * or {@link Rarity}. All scores of all tests would be as large as the data, so it keeps only each
 * die's highest under each rule, and lists of the dies that score high enough to be suspects.
 */
public final class RuleScores implements Serializable {

  /** The score of a die that is suspect without any statistics. All others stop at half of it. */
  private static final double CERTAIN = 1e4;

  /**
   * So many suspects with one value form a <em>spike</em>. It gets a list of its own, so that
   * sparing it does not spare the test's other suspects too.
   */
  private static final int SPIKE = 4;

  public record RuleAndTest(Rule rule, int test) implements Serializable {}

  /** By die, one rule's highest score, and what its reason names: a test, or a count of fails. */
  private record ByDie(float[] highest, int[] details) implements Serializable {}

  private final int dies;
  private final LimitPolicy widest;
  private final double badShare;
  private final EnumMap<Rule, ByDie> byRule = new EnumMap<>(Rule.class);
  private final ArrayList<SuspectList> suspectLists = new ArrayList<>();
  private final LinkedHashMap<RuleAndTest, TestScorer> scorers = new LinkedHashMap<>();

  /** The lists hold every die that the {@code widest} policy suspects. */
  RuleScores(int dies, LimitPolicy widest, double badShare) {
    this.dies = dies;
    this.widest = widest;
    this.badShare = badShare;
  }

  boolean isFixed() {
    return widest.isFixed();
  }

  /** Adds one test under a {@link UnivariateRule}. */
  void add(Rule rule, int test, UnivariateRule.Scorers offered, GroupValues group) {
    TestScorer scorer = isFixed() ? offered.inSigmas().get() : offered.byRarity();
    if (scorer == null) {
      return;
    }
    scorers.put(new RuleAndTest(rule, test), scorer);
    double[] values = offered.values();
    double[] scores = scorer.scores(values, group);
    int[] suspects = keepHighest(rule, scores, die -> test);
    Map<Double, Integer> sharing = new HashMap<>();
    if (rule.isPartAverage()) {
      IntStream.of(suspects).forEach(die -> sharing.merge(values[die], 1, Integer::sum));
    }
    IntFunction<Kind> sideOf =
        die -> Kind.SIDES.get(1 + scorer.side(group.dies().waferSite(die), values[die]));
    IntPredicate inSpike = die -> sharing.getOrDefault(values[die], 1) >= SPIKE;
    for (Kind side : suspects.length == 0 ? List.<Kind>of() : Kind.SIDES) {
      for (boolean spike : new boolean[] {false, true}) {
        IntPredicate listed = die -> sideOf.apply(die) == side && inSpike.test(die) == spike;
        int[] own = IntStream.of(suspects).filter(listed).toArray();
        list(rule, test, side, spike, own, die -> capped(scores[die]), values);
      }
    }
  }

  /** Adds a {@link FailRule}. */
  void add(Rule rule, Rating[] ratings) {
    double[] shares = Stream.of(ratings).mapToDouble(Rating::share).toArray();
    double[] scores = isFixed() ? shares : Stream.of(ratings).mapToDouble(Rating::score).toArray();
    add(rule, scores, die -> isFixed() ? 0 : ratings[die].count(), shares);
  }

  /** Adds a rule without sides, from each die's score, its detail, and what the rule saw. */
  void add(Rule rule, double[] scores, IntUnaryOperator detail, double[] values) {
    int[] suspects = keepHighest(rule, scores, detail);
    list(rule, SuspectList.NO_TEST, Kind.HIGH, false, suspects, die -> capped(scores[die]), values);
  }

  void addCertain(Rule rule, int test, Kind kind, int[] suspects, double[] values) {
    for (int die : suspects) {
      byDie(rule).highest[die] = (float) CERTAIN;
      byDie(rule).details[die] = test;
    }
    list(rule, test, kind, false, suspects, die -> CERTAIN, values);
  }

  /** Returns the dies that may be suspect. */
  private int[] keepHighest(Rule rule, double[] scores, IntUnaryOperator detail) {
    float[] highest = byDie(rule).highest;
    int[] details = byDie(rule).details;
    double threshold = threshold(rule, widest);
    IntStream.Builder suspects = IntStream.builder();
    for (int die = 0; die < dies; die++) {
      double score = scores[die];
      if (!(score <= highest[die]) && !Double.isNaN(score)) {
        highest[die] = (float) capped(score);
        details[die] = detail.applyAsInt(die);
      }
      if (score >= threshold) {
        suspects.add(die);
      }
    }
    return suspects.build().toArray();
  }

  private static double capped(double score) {
    return Math.min(score, CERTAIN / 2);
  }

  private void list(
      Rule rule,
      int test,
      Kind kind,
      boolean spike,
      int[] dies,
      IntToDoubleFunction score,
      double[] values) {
    if (dies.length > 0) {
      Comparator<Integer> order = Comparator.comparingDouble(die -> -score.applyAsDouble(die));
      int[] sorted = IntStream.of(dies).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
      double[] scores = IntStream.of(sorted).mapToDouble(score).toArray();
      double[] seen = DoubleArrays.at(values, sorted);
      suspectLists.add(new SuspectList(rule, test, kind, spike, sorted, scores, seen));
    }
  }

  private ByDie byDie(Rule rule) {
    return byRule.computeIfAbsent(
        rule,
        unused -> {
          float[] none = new float[dies];
          Arrays.fill(none, Float.NaN);
          return new ByDie(none, new int[dies]);
        });
  }

  /** The score from which a die is suspect. */
  public double threshold(Rule rule, LimitPolicy policy) {
    return policy.threshold(rule, badShare);
  }

  /** NaN for a die that the rule has not scored, as for any that did not pass. */
  public double highest(Rule rule, int die) {
    ByDie own = byRule.get(rule);
    return own == null || die >= dies ? Double.NaN : own.highest[die];
  }

  /** The test behind that score. */
  public int leadingTest(Rule rule, int die) {
    ByDie own = byRule.get(rule);
    return own == null || rule.readsFails() ? SuspectList.NO_TEST : own.details[die];
  }

  /** The {@link Rating#count} of a die under a rule on fails. */
  public int count(Rule rule, int die) {
    return byDie(rule).details[die];
  }

  /** The dies that one of some rules has scored. */
  public BitSet scored(Predicate<Rule> rules) {
    BitSet scored = new BitSet();
    for (Rule rule : byRule.keySet().stream().filter(rules).toList()) {
      float[] scores = byDie(rule).highest;
      IntStream.range(0, dies).filter(die -> !Float.isNaN(scores[die])).forEach(scored::set);
    }
    return scored;
  }

  public List<SuspectList> suspectLists() {
    return suspectLists;
  }

  /** What scored each test under each {@link UnivariateRule}, in the order in which they ran. */
  public Map<RuleAndTest, TestScorer> scorers() {
    return scorers;
  }
}
