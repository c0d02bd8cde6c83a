package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.outlier.budget.Decision;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.budget.RealLimits;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.Rule;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A pass that sums up each test over the wafers: its limits, the dies that it flags, and the sites
 * that are off.
 */
public final class TestFigures implements Aggregate<JudgedGroup, TestFigures> {
  private static final long serialVersionUID = 1L;

  /** A site disagrees in a test if it is this many sigmas off, to one side, on most wafers. */
  private static final double OFF = 1;

  /** A test under a rule. */
  public record Key(Rule rule, int test) implements Serializable {}

  /** The range of its limits over wafers and sites, and the most gaps that they have. */
  public record Range(DoubleRange sigmas, DoubleRange low, DoubleRange high, int gaps)
      implements Serializable {
    Range plus(Range other) {
      return new Range(
          sigmas.plus(other.sigmas),
          low.plus(other.low),
          high.plus(other.high),
          Math.max(gaps, other.gaps));
    }
  }

  /** From the least to the most of some numbers. */
  public record DoubleRange(double least, double most) implements Serializable {
    static DoubleRange of(double value) {
      return new DoubleRange(value, value);
    }

    DoubleRange plus(DoubleRange other) {
      return new DoubleRange(Math.min(least, other.least), Math.max(most, other.most));
    }
  }

  /** A site that reads a test high or low. */
  public record SiteOffset(String site, int test, boolean high) implements Serializable {}

  private final HashMap<Integer, Long> flaggedByTest = new HashMap<>();
  private final HashMap<Key, Range> ranges = new HashMap<>();
  private final HashMap<Key, Long> flagged = new HashMap<>();
  private final HashMap<String, Long> siteWafers = new HashMap<>();
  private final HashMap<SiteOffset, Long> offWafers = new HashMap<>();

  @Override
  public void add(JudgedGroup group) {
    RealLimits real = group.limits();
    real.all()
        .forEach(
            one ->
                ranges.merge(
                    new Key(one.rule(), one.test()),
                    new Range(
                        DoubleRange.of(one.band().sigmas()),
                        DoubleRange.of(one.band().low()),
                        DoubleRange.of(one.band().high()),
                        one.band().gaps()),
                    Range::plus));
    Decision decision = real.decision();
    Map<Key, BitSet> byRule = new HashMap<>();
    Map<Integer, BitSet> byTest = new HashMap<>();
    decision
        .flags()
        .forEach(
            flag -> {
              byRule
                  .computeIfAbsent(
                      new Key(flag.claim().rule(), decision.test(flag)), unused -> new BitSet())
                  .set(flag.die());
              byTest.computeIfAbsent(decision.test(flag), unused -> new BitSet()).set(flag.die());
            });
    byRule.forEach((key, dies) -> flagged.merge(key, (long) dies.cardinality(), Long::sum));
    byTest.forEach((test, dies) -> flaggedByTest.merge(test, (long) dies.cardinality(), Long::sum));
    addSites(group);
  }

  private void addSites(JudgedGroup group) {
    List<String> sites = group.dies().sites();
    long wafers = group.dies().wafers().size();
    sites.forEach(site -> siteWafers.merge(site, wafers, Long::sum));
    for (TestProfile profile : group.screened().profiles()) {
      for (int site = 0; site < profile.siteOffsets().length; site++) {
        double offset = profile.siteOffsets()[site];
        if (Math.abs(offset) >= OFF && !sites.get(site).isEmpty()) {
          offWafers.merge(
              new SiteOffset(sites.get(site), profile.test(), offset > 0), wafers, Long::sum);
        }
      }
    }
  }

  @Override
  public TestFigures merge(TestFigures other) {
    other.ranges.forEach((key, range) -> ranges.merge(key, range, Range::plus));
    other.flagged.forEach((key, dies) -> flagged.merge(key, dies, Long::sum));
    other.flaggedByTest.forEach((test, dies) -> flaggedByTest.merge(test, dies, Long::sum));
    other.siteWafers.forEach((site, wafers) -> siteWafers.merge(site, wafers, Long::sum));
    other.offWafers.forEach((key, wafers) -> offWafers.merge(key, wafers, Long::sum));
    return this;
  }

  /** Those that flag most come first. */
  public List<Map.Entry<Key, Range>> limits() {
    Comparator<Key> order =
        Comparator.<Key>comparingLong(key -> -flagged(key))
            .thenComparing(Key::rule)
            .thenComparingInt(Key::test);
    return ranges.entrySet().stream().sorted(Map.Entry.comparingByKey(order)).toList();
  }

  public long flagged(Key key) {
    return flagged.getOrDefault(key, 0L);
  }

  /** The dies that any rule flags by this test, or mostly by it. */
  public long flagged(int test) {
    return flaggedByTest.getOrDefault(test, 0L);
  }

  /** By site and test. */
  public List<SiteOffset> offsets() {
    return offWafers.keySet().stream()
        .filter(one -> 2 * offWafers.getOrDefault(one, 0L) > siteWafers.getOrDefault(one.site, 0L))
        .sorted(
            Comparator.comparing(SiteOffset::site, KeyText.ORDER)
                .thenComparingInt(SiteOffset::test))
        .toList();
  }
}
