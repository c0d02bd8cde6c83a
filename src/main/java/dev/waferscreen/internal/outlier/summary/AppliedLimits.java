package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.GroupFlags.Flag;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.fit.PassBand;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores.RuleAndTest;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A pass that sums up, over all wafers, the limits that the rules applied to each test and the dies
 * that those flagged. It also finds the sites that read a test higher or lower than the others, and
 * so have limits of their own.
 */
public final class AppliedLimits implements Aggregate<BudgetedGroup, AppliedLimits> {

  /** A site disagrees in a test if it is this many sigmas off, to one side, on most wafers. */
  private static final double OFFSET_SIGMAS = 1;

  /**
   * The limits of one test under one rule, as ranges over the wafers and sites. Dies in a gap
   * between modes are flagged too, and {@code gaps} is the most of those.
   */
  public record Limit(Rule rule, int test, Range sigmas, Range low, Range high, int gaps)
      implements Serializable {
    private static Limit of(LimitsInUnits.Limit applied) {
      PassBand band = applied.band();
      return new Limit(
          applied.rule(),
          applied.test(),
          new Range(band.sigmas()),
          new Range(band.low()),
          new Range(band.high()),
          band.gaps());
    }

    private RuleAndTest key() {
      return new RuleAndTest(rule, test);
    }

    private Limit plus(Limit other) {
      return new Limit(
          rule,
          test,
          sigmas.plus(other.sigmas),
          low.plus(other.low),
          high.plus(other.high),
          Math.max(gaps, other.gaps));
    }
  }

  public record Range(double least, double most) implements Serializable {
    private Range(double value) {
      this(value, value);
    }

    private Range plus(Range other) {
      return new Range(Math.min(least, other.least), Math.max(most, other.most));
    }
  }

  public record SiteOffset(String site, int test, boolean high) implements Serializable {}

  private final HashMap<RuleAndTest, Limit> limits = new HashMap<>();
  private final HashMap<RuleAndTest, Long> flaggedByLimit = new HashMap<>();
  private final HashMap<Integer, Long> flaggedByTest = new HashMap<>();
  private final HashMap<String, Long> wafersBySite = new HashMap<>();
  private final HashMap<SiteOffset, Long> wafersByOffset = new HashMap<>();

  @Override
  public void add(BudgetedGroup group) {
    LimitsInUnits applied = group.limits();
    applied.all().map(Limit::of).forEach(limit -> limits.merge(limit.key(), limit, Limit::plus));
    GroupFlags flags = applied.groupFlags();
    countDies(flags, flag -> new RuleAndTest(flag.list().rule(), flags.test(flag)), flaggedByLimit);
    countDies(flags, flags::test, flaggedByTest);
    addSites(group);
  }

  /** A die counts once under a key, however many of its flags have that key. */
  private static <K> void countDies(GroupFlags all, Function<Flag, K> keyOf, Map<K, Long> counts) {
    Map<K, BitSet> flagged = new HashMap<>();
    Function<Flag, BitSet> diesOf =
        flag -> flagged.computeIfAbsent(keyOf.apply(flag), key -> new BitSet());
    all.flags().forEach(flag -> diesOf.apply(flag).set(flag.die()));
    flagged.forEach((key, dies) -> counts.merge(key, (long) dies.cardinality(), Long::sum));
  }

  private void addSites(BudgetedGroup group) {
    List<String> sites = group.dies().sites();
    long wafers = group.dies().wafers().size();
    sites.forEach(site -> wafersBySite.merge(site, wafers, Long::sum));
    for (TestProfile profile : group.scored().profiles()) {
      for (int site = 0; site < profile.siteOffsets().length; site++) {
        double offset = profile.siteOffsets()[site];
        if (Math.abs(offset) >= OFFSET_SIGMAS && !sites.get(site).isEmpty()) {
          wafersByOffset.merge(
              new SiteOffset(sites.get(site), profile.test(), offset > 0), wafers, Long::sum);
        }
      }
    }
  }

  @Override
  public AppliedLimits merge(AppliedLimits other) {
    other.limits.forEach((key, limit) -> limits.merge(key, limit, Limit::plus));
    other.flaggedByLimit.forEach((key, dies) -> flaggedByLimit.merge(key, dies, Long::sum));
    other.flaggedByTest.forEach((test, dies) -> flaggedByTest.merge(test, dies, Long::sum));
    other.wafersBySite.forEach((site, wafers) -> wafersBySite.merge(site, wafers, Long::sum));
    other.wafersByOffset.forEach((key, wafers) -> wafersByOffset.merge(key, wafers, Long::sum));
    return this;
  }

  /** Those that flag most come first. */
  public List<Limit> all() {
    Comparator<Limit> byFlags = Comparator.comparingLong(limit -> -flagged(limit));
    return limits.values().stream()
        .sorted(byFlags.thenComparing(Limit::rule).thenComparingInt(Limit::test))
        .toList();
  }

  public long flagged(Limit limit) {
    return flaggedByLimit.getOrDefault(limit.key(), 0L);
  }

  /** The dies that any rule flags by this test, or mostly by it. */
  public long flagged(int test) {
    return flaggedByTest.getOrDefault(test, 0L);
  }

  /** In the order of the sites, and then of the tests. */
  public List<SiteOffset> offsets() {
    return wafersByOffset.entrySet().stream()
        .filter(off -> 2 * off.getValue() > wafersBySite.getOrDefault(off.getKey().site, 0L))
        .map(Map.Entry::getKey)
        .sorted(
            Comparator.comparing(SiteOffset::site, KeyText.ORDER)
                .thenComparingInt(SiteOffset::test))
        .toList();
  }
}
