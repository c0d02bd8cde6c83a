package dev.waferscreen.internal.outlier.budget;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Tells where a score ranks among those of some dies. It has their distinct scores in rising order,
 * and how many dies reach each, with a final 0.
 */
public record ScoreRanks(double[] scores, long[] reaching) implements Serializable {
  /** The dies with at least this score, so that equals share the worst of their ranks. */
  public long of(double score) {
    int found = Arrays.binarySearch(scores, score);
    return reaching[found < 0 ? -found - 1 : found];
  }

  /** The lowest limit that at most this many dies reach. */
  double lowestWithin(long dies) {
    int index = 0;
    while (reaching[index] > dies) {
      index++;
    }
    return index == 0 ? Double.NEGATIVE_INFINITY : Math.nextUp(scores[index - 1]);
  }
}
