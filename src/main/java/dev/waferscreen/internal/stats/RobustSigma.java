package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * The median of a test and its robust sigma to either side, for part average testing (AEC-Q001).
 * Both sigmas are {@code IQR / 1.35}. A skewed test has the upper sigma {@code 0.43 * min(P99 -
 * median, 4 * (P90 - median))} and the lower one likewise, where the cap stops outliers from
 * widening their own limit. The sigmas are NaN for a constant, and with too few values.
 */
public record RobustSigma(double center, double below, double above) implements Serializable {
  /** The IQR of a normal distribution, in standard deviations. */
  public static final double IQR_SIGMAS = 1.35;

  /** With fewer values a test has no sigma. */
  public static final int FEWEST = 20;

  /** One sigma as a share of the way from the median to the 99th percentile. */
  private static final double TAIL = 0.43;

  /** A lognormal distribution whose sigma is 1.2 has this ratio of P99 to P90, from the median. */
  private static final double LONGEST_TAIL = 4;

  /** With fewer values the 99th percentile is the outlier itself. */
  private static final int FEWEST_FOR_TAILS = 100;

  public static RobustSigma of(double[] sorted) {
    if (sorted.length < FEWEST) {
      return new RobustSigma(Double.NaN, Double.NaN, Double.NaN);
    }
    double center = Sorting.quantile(sorted, 0.5);
    DoubleUnaryOperator away = share -> Math.abs(Sorting.quantile(sorted, share) - center);
    double sigma = (Sorting.quantile(sorted, 0.75) - Sorting.quantile(sorted, 0.25)) / IQR_SIGMAS;
    double down = away.applyAsDouble(0.05);
    double up = away.applyAsDouble(0.95);
    boolean skewed =
        sorted.length >= FEWEST_FOR_TAILS
            && Math.max(up, down) > (1.2 + 5 / Math.sqrt(sorted.length)) * Math.min(up, down);
    double below = skewed || sigma == 0 ? byTail(away, 0.01, 0.1) : sigma;
    double above = skewed || sigma == 0 ? byTail(away, 0.99, 0.9) : sigma;
    // A side that ends abruptly, as at 0, takes a tenth of the other's sigma.
    double least = Math.max(resolution(sorted) / 2, Math.max(below, above) / 10);
    return least > 0
        ? new RobustSigma(center, Math.max(least, below), Math.max(least, above))
        : new RobustSigma(center, Double.NaN, Double.NaN);
  }

  private static double byTail(DoubleUnaryOperator away, double outer, double inner) {
    return TAIL * Math.min(away.applyAsDouble(outer), LONGEST_TAIL * away.applyAsDouble(inner));
  }

  /** The distance from the middle value to the nearest other, which matters in a coarse test. */
  private static double resolution(double[] sorted) {
    double middle = sorted[sorted.length / 2];
    int below = sorted.length / 2;
    int above = below;
    while (below >= 0 && sorted[below] == middle) {
      below--;
    }
    while (above < sorted.length && sorted[above] == middle) {
      above++;
    }
    double down = below < 0 ? Double.POSITIVE_INFINITY : middle - sorted[below];
    double up = above == sorted.length ? Double.POSITIVE_INFINITY : sorted[above] - middle;
    double resolution = Math.min(down, up);
    if (!Double.isFinite(resolution)) {
      return 0;
    }
    if (above - below > 0.99 * sorted.length) {
      return Modes.resolution(sorted);
    }
    // Where nearly all dies agree, a leap larger than the value itself is not the resolution.
    boolean agree = middle != 0 && above - below > 0.95 * sorted.length;
    return agree ? Math.min(resolution, Math.abs(middle)) : resolution;
  }

  public boolean isKnown() {
    return !Double.isNaN(above);
  }

  /** How many sigmas a value is from the center, to either side; NaN without a sigma or value. */
  public double sigmas(double value) {
    return Double.isFinite(value)
        ? Math.max((center - value) / below, (value - center) / above)
        : Double.NaN;
  }
}
