package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.LimitsInUnits;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Rule;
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
  private static final long serialVersionUID = 1L;

  /** A site disagrees in a test if it is this many sigmas off, to one side, on most wafers. */
  private static final double OFFSET_SIGMAS = 1;

  private record Key(Rule rule, int test) implements Serializable {}

  /**
   * The limits of one test under one rule, as ranges over the wafers and sites.
   *
   * @param gaps the most ranges between modes, in which dies are flagged too
   */
  public record Limit(Rule rule, int test, Range sigmas, Range low, Range high, int gaps)
      implements Serializable {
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

  /** The least and the most of some numbers. */
  public record Range(double least, double most) implements Serializable {
    private Range(double value) {
      this(value, value);
    }

    private Range plus(Range other) {
      return new Range(Math.min(least, other.least), Math.max(most, other.most));
    }
  }

  /** A site that reads a test high or low. */
  public record SiteOffset(String site, int test, boolean high) implements Serializable {}

  private final HashMap<Key, Limit> limits = new HashMap<>();
  private final HashMap<Key, Long> flaggedByLimit = new HashMap<>();
  private final HashMap<Integer, Long> flaggedByTest = new HashMap<>();
  private final HashMap<String, Long> wafersBySite = new HashMap<>();
  private final HashMap<SiteOffset, Long> wafersByOffset = new HashMap<>();

  @Override
  public void add(BudgetedGroup group) {
    LimitsInUnits real = group.limits();
    real.all()
        .forEach(
            applied -> {
              Range sigmas = new Range(applied.band().sigmas());
              Range low = new Range(applied.band().low());
              Range high = new Range(applied.band().high());
              Limit limit =
                  new Limit(
                      applied.rule(), applied.test(), sigmas, low, high, applied.band().gaps());
              limits.merge(new Key(limit.rule, limit.test), limit, Limit::plus);
            });
    GroupFlags groupFlags = real.groupFlags();
    countDies(
        groupFlags, flag -> new Key(flag.list().rule(), groupFlags.test(flag)), flaggedByLimit);
    countDies(groupFlags, groupFlags::test, flaggedByTest);
    addSites(group);
  }

  /** A die counts once under a key, however many of its flags have that key. */
  private static <K> void countDies(
      GroupFlags groupFlags, Function<GroupFlags.Flag, K> keyOf, Map<K, Long> counts) {
    Map<K, BitSet> flagged = new HashMap<>();
    groupFlags
        .flags()
        .forEach(
            flag ->
                flagged.computeIfAbsent(keyOf.apply(flag), key -> new BitSet()).set(flag.die()));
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
    return flaggedByLimit.getOrDefault(new Key(limit.rule, limit.test), 0L);
  }

  /** The dies that any rule flags by this test, or mostly by it. */
  public long flagged(int test) {
    return flaggedByTest.getOrDefault(test, 0L);
  }

  /** In the order of the sites, and then of the tests. */
  public List<SiteOffset> offsets() {
    return wafersByOffset.keySet().stream()
        .filter(
            off ->
                2 * wafersByOffset.getOrDefault(off, 0L) > wafersBySite.getOrDefault(off.site, 0L))
        .sorted(
            Comparator.comparing(SiteOffset::site, KeyText.ORDER)
                .thenComparingInt(SiteOffset::test))
        .toList();
  }
}
