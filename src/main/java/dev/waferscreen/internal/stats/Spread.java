package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;

/**
 * Where a test's values lie, with a robust sigma to either side. Without a spread the sigmas are
 * NaN.
 */
public record Spread(double center, double below, double above) implements Serializable {
  /** The IQR of a normal distribution, in standard deviations, as part average testing has it. */
  public static final double IQR_SIGMAS = 1.35;

  /** Fewer values than this give no spread. */
  public static final int FEWEST = 20;

  public static final Spread NONE = new Spread(Double.NaN, Double.NaN, Double.NaN);

  /** One sigma as a share of the way from the median to the 99th percentile. */
  private static final double TAIL = 0.43;

  /** A lognormal distribution whose sigma is 1.2 has this ratio of the two. */
  private static final double LONGEST_TAIL = 4;

  /** With fewer values the 99th percentile is the outlier itself. */
  private static final int FEWEST_FOR_TAILS = 100;

  /**
   * The median and IQR / 1.35, or for a skewed test a sigma for each side from its tail.
   *
   * @param least the floor under both sigmas
   */
  public static Spread of(double[] sorted, double least) {
    if (sorted.length < FEWEST) {
      return NONE;
    }
    double center = Sorting.quantile(sorted, 0.5);
    double sigma = (Sorting.quantile(sorted, 0.75) - Sorting.quantile(sorted, 0.25)) / IQR_SIGMAS;
    double down = center - Sorting.quantile(sorted, 0.05);
    double up = Sorting.quantile(sorted, 0.95) - center;
    boolean skewed =
        sorted.length >= FEWEST_FOR_TAILS
            && Math.max(up, down) > (1.2 + 5 / Math.sqrt(sorted.length)) * Math.min(up, down);
    boolean tails = skewed || sigma == 0;
    double below = tails ? TAIL * tail(sorted, 0.01, 0.1) : sigma;
    double above = tails ? TAIL * tail(sorted, 0.99, 0.9) : sigma;
    // A side that ends at a wall, as at 0, takes a tenth of the other's sigma.
    double floor = Math.max(least, Math.max(below, above) / 10);
    return floor > 0
        ? new Spread(center, Math.max(floor, below), Math.max(floor, above))
        : new Spread(center, Double.NaN, Double.NaN);
  }

  /**
   * From the median to the outer percentile, unless that is so far beyond the inner one that
   * outliers must have moved it.
   */
  private static double tail(double[] sorted, double outer, double inner) {
    double center = Sorting.quantile(sorted, 0.5);
    return Math.min(
        Math.abs(Sorting.quantile(sorted, outer) - center),
        LONGEST_TAIL * Math.abs(Sorting.quantile(sorted, inner) - center));
  }

  /** The floor for a coarse test: half the step from its middle value to the nearest other. */
  public static double halfStep(double[] sorted) {
    int below = sorted.length / 2;
    int above = below;
    while (below >= 0 && above < sorted.length && sorted[below] == sorted[sorted.length / 2]) {
      below--;
    }
    while (above < sorted.length && sorted[above] == sorted[sorted.length / 2]) {
      above++;
    }
    double down =
        below < 0 || sorted.length == 0
            ? Double.POSITIVE_INFINITY
            : sorted[sorted.length / 2] - sorted[below];
    double step =
        Math.min(
            down,
            above == sorted.length
                ? Double.POSITIVE_INFINITY
                : sorted[above] - sorted[sorted.length / 2]);
    if (!Double.isFinite(step) || sorted.length < FEWEST) {
      return 0;
    }
    if (above - below > 0.99 * sorted.length) {
      return Modes.step(sorted) / 2;
    }
    // Where nearly all dies agree, a leap beyond the value itself is no step of the scale.
    double size = Math.abs(sorted[sorted.length / 2]);
    return (size > 0 && above - below > 0.95 * sorted.length ? Math.min(step, size) : step) / 2;
  }

  public static Spread of(double[] sorted) {
    return of(sorted, halfStep(sorted));
  }

  public boolean isKnown() {
    return !Double.isNaN(above);
  }

  /**
   * How many sigmas a value is from the center, to either side; NaN without a spread or a value.
   */
  public double sigmas(double value) {
    return Double.isFinite(value)
        ? Math.max((center - value) / below, (value - center) / above)
        : Double.NaN;
  }
}
