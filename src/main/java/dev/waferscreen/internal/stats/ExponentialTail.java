package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * One side of a mode, extrapolated beyond its dies as an exponential tail (peaks over threshold).
 * At a distance d from the median, the surprisal is {@code startSurprisal + n * ln(1 + (d - start)
 * / (n * scale))}. That is nearly linear for many dies n, and rises more slowly for few, whose
 * scale is less sure.
 *
 * @param start how far from the mode's median the tail starts
 * @param scale the distance over which the chance falls to 1 / e
 * @param dies how many the mode has
 */
public record ExponentialTail(double start, double startSurprisal, double scale, int dies)
    implements Serializable {
  private static final double LN2 = Math.log(2);

  /** The share of dies beyond is halved up to this often, which leaves 1 in 128. */
  private static final int HALVINGS = 7;

  /** A stride that is this many times as long as any before it has run into outliers. */
  private static final double LEAP = 4;

  /**
   * Walks outwards from the median, in strides that each leave half as many dies beyond. In an
   * exponential tail those strides are equal. It stops short of outliers, so that they cannot widen
   * their own limit.
   *
   * @param beyond the distance from the median that leaves a share of the mode's dies beyond it
   * @param all the dies of all modes
   * @param halfWidth half the mode's IQR, so that a side that ends abruptly, as at 0, has a scale
   */
  static ExponentialTail of(
      DoubleUnaryOperator beyond, int dies, int all, double halfWidth, double resolution) {
    double[] strides = new double[HALVINGS - 1];
    int count = 0;
    double start = 0;
    double longest = Math.max(resolution, halfWidth);
    for (double share = 0.25; count < strides.length; share /= 2) {
      double stride = beyond.applyAsDouble(share) - start;
      boolean tooFew = count > 1 && share * dies < 2.5;
      boolean mayBeOutliers = count > 0 && share * dies < Modes.fewest(all);
      if (tooFew || (mayBeOutliers && stride > LEAP * longest)) {
        break;
      }
      strides[count++] = stride;
      start += stride;
      longest = Math.max(longest, stride);
    }
    double[] last = Arrays.copyOfRange(strides, Math.max(0, count - 3), count);
    double outer = Sorting.quantile(Sorting.finite(last), 0.5);
    double stride = Math.max(outer, 0.35 * Math.max(strides[0], halfWidth / 2));
    return new ExponentialTail(
        start + resolution / 2,
        (count + 1) * LN2 + StrictMath.log((double) all / dies),
        Math.max(Math.max(stride / LN2, resolution / 4), Float.MIN_NORMAL),
        dies);
  }

  /** Short of the start it is no real chance, and only keeps the dies in order. */
  double surprisal(double distance) {
    if (!(distance > start)) {
      return distance == 0 ? 0 : startSurprisal * distance / start;
    }
    return startSurprisal + dies * StrictMath.log1p((distance - start) / scale / dies);
  }

  /** The inverse of {@link #surprisal}. */
  double distance(double surprisal) {
    return surprisal <= startSurprisal
        ? start * surprisal / startSurprisal
        : start + scale * dies * StrictMath.expm1((surprisal - startSurprisal) / dies);
  }
}
