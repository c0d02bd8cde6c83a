package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import dev.waferscreen.internal.stats.Distribution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Scores a value by the tails of its test's own {@link Distribution}. With p as the chance that a
 * good die is as far out on that side, the score is {@code -ln(2 * tests * p)}. The factor is
 * Bonferroni's correction, as a die could be far out on either side of any test.
 *
 * @param corrected the distribution once the offsets are removed
 * @param raw that of the values as they are, which judges the small wafers
 * @param small the wafers that have too few values to estimate an offset
 */
public record TailScorer(
    WaferSiteOffsets offsets, Distribution corrected, Distribution raw, BitSet small, int tests)
    implements TestScorer {
  /** Removing an offset leaves relative errors of this size, which must not pass for a spread. */
  private static final double ROUNDING = 1e-12;

  /** A distribution is fitted to this many dies, which leaves some 40 beyond a tail's start. */
  private static final int SAMPLE = 5000;

  /** One distribution for every wafer and site. */
  public static TailScorer of(Distribution distribution, int tests) {
    return new TailScorer(WaferSiteOffsets.NONE, distribution, distribution, new BitSet(), tests);
  }

  /** Fits a value for each passing die. Empty for a constant, and with too few values. */
  public static Optional<TailScorer> fit(double[] values, GroupValues group, int tests) {
    return Distribution.of(sample(values), 0)
        .map(raw -> withOffsets(raw, values, group, tests).orElse(of(raw, tests)));
  }

  private static Optional<TailScorer> withOffsets(
      Distribution raw, double[] values, GroupValues group, int tests) {
    WaferSiteOffsets offsets = WaferSiteOffsets.of(values, group, raw);
    if (offsets.isNone()) {
      return Optional.empty();
    }
    BitSet small = new BitSet();
    for (int wafer = 0; wafer < group.byWafer().length && !offsets.wafers().isEmpty(); wafer++) {
      IntStream read =
          IntStream.of(group.byWafer()[wafer]).filter(die -> !Double.isNaN(values[die]));
      small.set(wafer, read.limit(OffsetFinder.FEWEST).count() < OffsetFinder.FEWEST);
    }
    double[] corrected = offsets.apply(values, group);
    diesOf(small, group).forEach(die -> corrected[die] = Double.NaN);
    double finest = ROUNDING * Math.abs(raw.largestMode().median()) + Float.MIN_NORMAL;
    return Distribution.of(sample(corrected), Math.max(raw.resolution(), finest))
        .map(own -> new TailScorer(offsets, own, raw, small, tests));
  }

  /**
   * Fits {@link WaferSiteOffsets#residuals} with this test's own resolution and widths. Any other
   * derived value takes {@link #fit}.
   */
  public Optional<TailScorer> fitResiduals(double[] residuals, GroupValues group) {
    WaferSiteOffsets factors = offsets.withoutShifts();
    return Distribution.of(sample(factors.apply(residuals, group)), corrected.resolution())
        .map(own -> new TailScorer(factors, own, own, new BitSet(), tests));
  }

  /** Where the sample is constant, it takes all values, since only they show a die that differs. */
  private static double[] sample(double[] values) {
    double[] first = OffsetFinder.sample(values, die -> die, values.length, SAMPLE);
    return first.length == SAMPLE && first[0] == first[SAMPLE - 1] ? Sorting.finite(values) : first;
  }

  private static IntStream diesOf(BitSet wafers, GroupValues group) {
    return wafers.stream().flatMap(wafer -> IntStream.of(group.byWafer()[wafer]));
  }

  /** Each value's distance from the median of its mode, in that mode's sigmas. */
  public double[] standardized(double[] values, GroupValues group) {
    double[] sigmas = corrected.standardized(offsets.apply(values, group));
    diesOf(small, group).forEach(die -> sigmas[die] = raw.nearest(values[die]).sigmas(values[die]));
    return sigmas;
  }

  @Override
  public double[] scores(double[] values, GroupValues group) {
    double[] scores = corrected.surprisals(offsets.apply(values, group));
    diesOf(small, group).forEach(die -> scores[die] = raw.surprisal(values[die]));
    double bonferroni = StrictMath.log(2.0 * tests);
    for (int die = 0; die < scores.length; die++) {
      scores[die] -= bonferroni;
    }
    return scores;
  }

  @Override
  public int side(WaferSite where, double value) {
    List<Distribution.Mode> modes = (small.get(where.wafer()) ? raw : corrected).modes();
    double own = small.get(where.wafer()) ? value : offsets.of(where).apply(value);
    return own < modes.get(0).median() ? -1 : own > modes.get(modes.size() - 1).median() ? 1 : 0;
  }

  @Override
  public boolean bySite(int wafer) {
    return !small.get(wafer) && offsets.bySite();
  }

  @Override
  public Optional<PassBand> band(WaferSite where, double score) {
    Distribution own = small.get(where.wafer()) ? raw : corrected;
    Offset offset = small.get(where.wafer()) ? Offset.NONE : offsets.of(where);
    double[] ends = own.within(score + StrictMath.log(2.0 * tests));
    double sigmas = (ends[ends.length - 1] - ends[0]) / 2 / own.largestMode().sigma();
    Arrays.setAll(ends, end -> offset.undo(ends[end]));
    return Optional.of(new PassBand(ends, sigmas));
  }
}
