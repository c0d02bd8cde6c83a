package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds a test's resolution, which is the distance between its levels, and the nearly empty valleys
 * between its modes. All methods take values in rising order.
 */
final class Modes {
  /** A mode has at least this share of the dies, and {@link #FEWEST}. Fewer are outliers. */
  private static final double SHARE = 0.03;

  private static final int FEWEST = 10;

  /** The modes on both sides of a valley are at least this many times as dense as it is. */
  private static final double THINNER = 10;

  /** Where nearly all dies agree, the nearest that differs counts as so many levels away. */
  private static final double LONE_LEVELS = 6;

  /** Their resolution is at least this share of the value, so a last digit makes no outlier. */
  private static final double FINEST = 0.04;

  /** More peaks than this are taken for the levels of a coarse test. */
  private static final int MOST_PEAKS = 3;

  private final double[] sorted;
  private final int fewest;

  /** The dies that may lie within a valley. */
  private final int strays;

  private final double narrowest;
  private final IntStream.Builder starts = IntStream.builder();

  private Modes(double[] sorted, double resolution) {
    this.sorted = sorted;
    fewest = fewest(sorted.length);
    strays = Math.max(2, sorted.length / 100);
    narrowest = Math.max(4 * resolution, 3 * usualGap(sorted));
  }

  static int fewest(int dies) {
    return Math.max(FEWEST, (int) (SHARE * dies));
  }

  /** The tenth widest gap. One that recurs so often is the test's resolution, and no valley. */
  private static double usualGap(double[] sorted) {
    double[] widths = widths(sorted);
    return widths[Math.max(widths.length / 2 - 1, widths.length - 10)];
  }

  /** The index at which each mode starts, and last the number of values. */
  static int[] bounds(double[] sorted, double resolution) {
    Modes modes = new Modes(sorted, resolution);
    modes.split(0, sorted.length);
    return modes.starts.add(sorted.length).build().toArray();
  }

  private void split(int from, int to) {
    int valley = widestValley(from, to);
    if (valley < 0) {
      starts.add(from);
      return;
    }
    int cut = valley + 1;
    for (int i = cut; i <= valley + strays; i++) {
      cut = sorted[i] - sorted[i - 1] > sorted[cut] - sorted[cut - 1] ? i : cut;
    }
    split(from, cut);
    split(cut, to);
  }

  /** The index of the last value before the widest valley; -1 if there is none. */
  private int widestValley(int from, int to) {
    int widest = -1;
    double width = narrowest;
    for (int i = from + fewest - 1; i + strays + fewest <= to; i++) {
      double own = sorted[i + strays] - sorted[i];
      if (own > width
          && own > THINNER * densest(from, i + 1)
          && own > THINNER * densest(i + strays, to)) {
        widest = i;
        width = own;
      }
    }
    return widest;
  }

  /** The width that {@link #strays} dies take up where the values of a range are densest. */
  private double densest(int from, int to) {
    int dies = 4 * fewest / 5;
    double least = Double.POSITIVE_INFINITY;
    for (int i = from; i + dies < to; i += 1 + dies / 8) {
      least = Math.min(least, sorted[i + dies] - sorted[i]);
    }
    return least * strays / dies;
  }

  /**
   * The share of the dies in each peak of the histogram. Peaks may overlap so far that no value
   * between them is rare, so they only describe a test.
   */
  static double[] peaks(double[] sorted, double resolution) {
    int dies = Math.max(FEWEST, sorted.length / 20);
    double thinner = 1.3 * (1 + 4 / Math.sqrt(dies));
    double blur = Math.max(2 * resolution, usualGap(sorted));
    DoubleStream.Builder shares = DoubleStream.builder();
    double densest = Double.POSITIVE_INFINITY;
    double thinnest = 0;
    int start = 0;
    int valley = 0;
    for (int i = 0; i + dies < sorted.length; i += dies / 2) {
      double width = sorted[i + dies] - sorted[i] + blur;
      if (thinnest > thinner * Math.max(densest, width)) {
        shares.add((double) (valley - start) / sorted.length);
        start = valley;
        densest = Double.POSITIVE_INFINITY;
      }
      if (width < densest) {
        densest = width;
        thinnest = 0;
      } else if (width > thinnest) {
        thinnest = width;
        valley = i + dies / 2;
      }
    }
    double[] peaks = shares.add(1 - (double) start / sorted.length).build().toArray();
    return peaks.length > MOST_PEAKS ? new double[] {1} : peaks;
  }

  /**
   * The resolution of a test whose dies mostly share their value with others, and 0 for any other.
   * It takes at least {@link RobustSigma#FEWEST} values.
   */
  static double resolution(double[] sorted) {
    double[] widths = widths(sorted);
    double[] gaps = DoubleStream.of(widths).filter(width -> width > 0).toArray();
    if (gaps.length > 0) {
      return 2 * gaps.length <= widths.length ? gaps[3 * gaps.length / 4] : 0;
    }
    double usual = sorted[sorted.length / 2];
    double nearest =
        DoubleStream.of(sorted)
            .map(value -> Math.abs(value - usual))
            .filter(distance -> distance > 0)
            .min()
            .orElse(0);
    return Math.max(FINEST * Math.abs(usual), nearest / LONE_LEVELS);
  }

  /** The widths of up to 100 equal shares of the dies, without the outermost few, sorted. */
  private static double[] widths(double[] sorted) {
    int shares = Math.min(100, sorted.length / 4);
    int margin = Math.max(1, sorted.length / shares / 2);
    long inner = sorted.length - 1L - 2L * margin;
    double[] widths = new double[shares];
    Arrays.setAll(
        widths,
        share ->
            sorted[margin + (int) ((share + 1) * inner / shares)]
                - sorted[margin + (int) (share * inner / shares)]);
    return Sorting.finite(widths);
  }
}
