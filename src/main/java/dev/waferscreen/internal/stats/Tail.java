package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * One side of a mode, continued beyond its dies as an exponential tail. The <em>depth</em> of a
 * value is -ln of the chance that a good die lies farther out on that side.
 *
 * @param start how far from the mode's median the tail starts
 * @param startDepth the depth there
 * @param scale the distance over which the chance falls to 1 / e
 * @param dies of the mode. The fewer, the less sure the scale is, and the slower the chance falls
 */
public record Tail(double start, double startDepth, double scale, int dies)
    implements Serializable {
  private static final double LN2 = Math.log(2);

  /** The dies beyond are halved up to so often, which leaves 1 in 128. */
  private static final int HALVINGS = 7;

  /** A halving that takes this many times the way of any before it has run into outliers. */
  private static final double LEAP = 4;

  /**
   * Walks outwards from the median, by ways that each leave half as many dies beyond. In an
   * exponential tail those ways are equal. It stops short of outliers, so that they cannot widen
   * their own limit.
   *
   * @param beyond the distance from the median that leaves a share of the mode's dies beyond it
   * @param all the dies of all modes
   * @param halfWidth half the mode's IQR, lest a side that ends at a wall have no scale
   */
  static Tail of(DoubleUnaryOperator beyond, int dies, int all, double halfWidth, double step) {
    double[] ways = new double[HALVINGS - 1];
    int count = 0;
    double start = 0;
    double longest = Math.max(step, halfWidth);
    for (double share = 0.25; count < ways.length; share /= 2) {
      double way = beyond.applyAsDouble(share) - start;
      boolean tooFew = count > 1 && share * dies < 2.5;
      boolean mayBeOutliers = count > 0 && share * dies < Modes.fewest(all);
      if (tooFew || (mayBeOutliers && way > LEAP * longest)) {
        break;
      }
      ways[count++] = way;
      start += way;
      longest = Math.max(longest, way);
    }
    double outer =
        Sorting.quantile(
            Sorting.finite(Arrays.copyOfRange(ways, Math.max(0, count - 3), count)), 0.5);
    double way = Math.max(outer, 0.35 * Math.max(ways[0], halfWidth / 2));
    return new Tail(
        start + step / 2,
        (count + 1) * LN2 + StrictMath.log((double) all / dies),
        Math.max(Math.max(way / LN2, step / 4), Float.MIN_NORMAL),
        dies);
  }

  /** Of a value at this distance from the median. Within the dies it only keeps their order. */
  double depth(double distance) {
    if (!(distance > start)) {
      return distance == 0 ? 0 : startDepth * distance / start;
    }
    return startDepth + dies * StrictMath.log1p((distance - start) / scale / dies);
  }

  /** The distance at which a value has this depth. */
  double distance(double depth) {
    return depth <= startDepth
        ? start * depth / startDepth
        : start + scale * dies * StrictMath.expm1((depth - startDepth) / dies);
  }
}
