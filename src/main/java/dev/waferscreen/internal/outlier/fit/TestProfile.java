package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Distribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What the report needs of a {@link TestFit}, once the values themselves are dropped.
 *
 * @param modes each mode's share of the dies; empty where no distribution was fitted
 * @param sums the {@link Readings} of each wafer and then each site, packed to serialize fast
 * @param keepsLimits the wafers whose passing dies nearly all lie within the tester's limits
 * @param siteOffsets by site, how many sigmas it reads above the median of the sites
 */
public record TestProfile(
    int test,
    InstrumentCodes codes,
    WaferSiteOffsets offsets,
    double[] modes,
    boolean coarse,
    double[] sums,
    BitSet keepsLimits,
    double[] siteOffsets)
    implements Serializable {
  private static final int WIDTH = 4;

  /** One wafer or site: its readings, their sum of squared deviations, and its dies with a code. */
  public record Readings(long count, double mean, double squares, long coded)
      implements Serializable {}

  /** Takes the values that were fitted, with their codes still in them. */
  public static TestProfile of(int test, double[] values, TestFit fit, BitSet keepsLimits) {
    GroupValues group = fit.group();
    int[][] sets = ArrayUtils.addAll(group.byWafer(), group.bySite);
    double[] sums = new double[WIDTH * sets.length];
    for (int set = 0; set < sets.length; set++) {
      sum(values, fit.readings(), sets[set], sums, WIDTH * set);
    }
    return new TestProfile(
        test,
        fit.codes(),
        fit.tail().map(TailScorer::offsets).orElse(WaferSiteOffsets.NONE),
        fit.tail().map(tail -> tail.corrected().peaks()).orElse(new double[0]),
        fit.tail().filter(tail -> tail.corrected().isCoarse()).isPresent(),
        sums,
        keepsLimits,
        fit.tail().map(tail -> siteOffsets(tail, group.bySite.length)).orElse(new double[0]));
  }

  /** Sums around the first reading, so that a narrow test far from 0 loses no digits. */
  private static void sum(double[] values, double[] readings, int[] dies, double[] sums, int at) {
    double origin = Double.NaN;
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int die : dies) {
      if (Double.isNaN(readings[die])) {
        sums[at + 3] += Double.isNaN(values[die]) ? 0 : 1;
      } else {
        origin = count++ == 0 ? readings[die] : origin;
        sum += readings[die] - origin;
        squares += (readings[die] - origin) * (readings[die] - origin);
      }
    }
    if (count > 0) {
      sums[at] = count;
      sums[at + 1] = origin + sum / count;
      sums[at + 2] = Math.max(0, squares - sum * sum / count);
    }
  }

  private static double[] siteOffsets(TailScorer tail, int sites) {
    Distribution.Mode usual = tail.corrected().largestMode();
    Map<Integer, Offset> offsets = tail.offsets().sites();
    double[] medians = new double[sites];
    Arrays.setAll(medians, site -> offsets.getOrDefault(site, Offset.NONE).undo(usual.median()));
    double middle = Sorting.quantile(Sorting.finite(medians), 0.5);
    return DoubleStream.of(medians).map(median -> (median - middle) / usual.sigma()).toArray();
  }

  public Readings ofWafer(int wafer) {
    int at = WIDTH * wafer;
    return new Readings((long) sums[at], sums[at + 1], sums[at + 2], (long) sums[at + 3]);
  }

  public Readings ofSite(int site, GroupDies dies) {
    return ofWafer(dies.wafers().size() + site);
  }
}
