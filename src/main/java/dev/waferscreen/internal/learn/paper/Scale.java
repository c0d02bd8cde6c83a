package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.numeric.Rounding;
import java.io.Serializable;

/** Algorithm 1 for one test: (value - mean) / sd, rounded. With 0 digits, it changes nothing. */
record Scale(double mean, double sd, int digits) implements Serializable {

  double apply(double raw) {
    return digits == 0 ? raw : Rounding.significant((raw - mean) / sd, digits);
  }

  /**
   * The lowest raw value that scales to {@code edge} or more, by bisection. Scaling never changes
   * the order, so a model can compare raw values with this and need not scale them.
   */
  double rawEdge(double edge) {
    if (digits == 0) {
      return edge;
    }
    long below = rank(Double.NEGATIVE_INFINITY);
    long above = rank(Double.POSITIVE_INFINITY);
    while (below + 1 < above) {
      long middle = (below & above) + ((below ^ above) >> 1);
      if (apply(atRank(middle)) >= edge) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return atRank(above);
  }

  /** A double's rank among all doubles, counted from zero. */
  private static long rank(double value) {
    long size = Double.doubleToLongBits(Math.abs(value));
    return value < 0 ? -size : size;
  }

  private static double atRank(long rank) {
    double size = Double.longBitsToDouble(Math.abs(rank));
    return rank < 0 ? -size : size;
  }
}
