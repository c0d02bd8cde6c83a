package dev.waferscreen.internal.outlier.budget;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The distinct scores of some dies, in rising order.
 *
 * @param reaching for each, the dies with at least that score; and last 0
 */
public record Ranks(double[] scores, long[] reaching) implements Serializable {
  /** The dies with at least this score, so that equals share the worst of their ranks. */
  public long of(double score) {
    int found = Arrays.binarySearch(scores, score);
    return reaching[found < 0 ? -found - 1 : found];
  }

  /** The lowest limit that at most so many dies reach. */
  double lowestWithin(long dies) {
    int place = 0;
    while (reaching[place] > dies) {
      place++;
    }
    return place == 0 ? Double.NEGATIVE_INFINITY : Math.nextUp(scores[place - 1]);
  }
}
