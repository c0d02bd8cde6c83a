package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the step of a test's scale and the valleys between its modes, from values in order. */
public final class Modes {
  /** A mode has at least this share of the dies, and at least so many. Less is outliers. */
  private static final double SHARE = 0.03;

  private static final int FEWEST = 10;

  /** Dies lie this many times as thinly in a valley as in the modes to both sides of it. */
  private static final double THINNER = 10;

  /** Where nearly all dies agree, the nearest that differs counts as so many steps away. */
  private static final double LONE_STEPS = 6;

  /** But a step is at least this share of their value, so that a last digit is no outlier. */
  private static final double LEAST_STEP = 0.04;

  /** More peaks are the steps of a scale. */
  private static final int MOST_PEAKS = 3;

  private final double[] sorted;
  private final int fewest;

  /** The dies that may lie within a valley. */
  private final int strays;

  private final double narrowest;
  private final IntStream.Builder starts = IntStream.builder();

  private Modes(double[] sorted, double step) {
    this.sorted = sorted;
    fewest = fewest(sorted.length);
    strays = Math.max(2, sorted.length / 100);
    narrowest = Math.max(4 * step, 3 * usualGap(sorted));
  }

  /** The fewest of so many dies that can be a mode. */
  static int fewest(int dies) {
    return Math.max(FEWEST, (int) (SHARE * dies));
  }

  /** A gap like ten others is the step of a coarse scale, whatever finer steps there are. */
  private static double usualGap(double[] sorted) {
    double[] widths = widths(sorted);
    return widths[Math.max(widths.length / 2 - 1, widths.length - 10)];
  }

  /** Where each mode starts among the values, and last where they end. */
  static int[] bounds(double[] sorted, double step) {
    Modes modes = new Modes(sorted, step);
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
    for (int place = cut; place <= valley + strays; place++) {
      cut = sorted[place] - sorted[place - 1] > sorted[cut] - sorted[cut - 1] ? place : cut;
    }
    split(from, cut);
    split(cut, to);
  }

  /** The last value before it; -1 if there is none. */
  private int widestValley(int from, int to) {
    int widest = -1;
    double width = narrowest;
    for (int place = from + fewest - 1; place + strays + fewest <= to; place++) {
      double own = sorted[place + strays] - sorted[place];
      if (own > width
          && own > THINNER * densest(from, place + 1)
          && own > THINNER * densest(place + strays, to)) {
        widest = place;
        width = own;
      }
    }
    return widest;
  }

  /** The width that as many dies as a valley holds take up where some values lie closest. */
  private double densest(int from, int to) {
    int dies = 4 * fewest / 5;
    double least = Double.POSITIVE_INFINITY;
    for (int place = from; place + dies < to; place += 1 + dies / 8) {
      least = Math.min(least, sorted[place + dies] - sorted[place]);
    }
    return least * strays / dies;
  }

  /**
   * The share of the dies in each peak of the histogram. Peaks may overlap so far that no value
   * between them is rare, so they only describe a test.
   */
  static double[] peaks(double[] sorted, double step) {
    int dies = Math.max(FEWEST, sorted.length / 20);
    double thinner = 1.3 * (1 + 4 / Math.sqrt(dies));
    double blur = Math.max(2 * step, usualGap(sorted));
    DoubleStream.Builder shares = DoubleStream.builder();
    double densest = Double.POSITIVE_INFINITY;
    double thinnest = 0;
    int start = 0;
    int valley = 0;
    for (int place = 0; place + dies < sorted.length; place += dies / 2) {
      double width = sorted[place + dies] - sorted[place] + blur;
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
        valley = place + dies / 2;
      }
    }
    double[] peaks = shares.add(1 - (double) start / sorted.length).build().toArray();
    return peaks.length > MOST_PEAKS ? new double[] {1} : peaks;
  }

  /**
   * The step between the levels of a test whose dies mostly share their value with others, and 0
   * for any other. It takes at least {@link Spread#FEWEST} values.
   */
  public static double step(double[] sorted) {
    double[] widths = widths(sorted);
    double[] steps = DoubleStream.of(widths).filter(width -> width > 0).toArray();
    if (steps.length > 0) {
      return 2 * steps.length <= widths.length ? steps[3 * steps.length / 4] : 0;
    }
    double usual = sorted[sorted.length / 2];
    double nearest =
        DoubleStream.of(sorted)
            .map(value -> Math.abs(value - usual))
            .filter(distance -> distance > 0)
            .min()
            .orElse(0);
    return Math.max(LEAST_STEP * Math.abs(usual), nearest / LONE_STEPS);
  }

  /**
   * The widths of up to 100 even shares of the dies, without the outermost few, in rising order.
   */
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
