package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;
import java.util.List;

/**
 * A logistic regression of defects on the score, with a random intercept for each batch:
 *
 * <pre>
 * log odds = intercept + slope * score + tilt * level + offset,   offset ~ N(0, spread^2)
 * </pre>
 *
 * <p>The level is how much higher than usual the batch's good dies score. The normal prior pulls
 * the offset towards 0, so a batch with few labels moves less than one with many. How much less is
 * estimated from how far the batches differ (empirical Bayes).
 *
 * @param spread 0 where the batches do not clearly differ
 * @param information the inverse variance of the intercept
 */
record RandomInterceptModel(
    Baseline baseline,
    double intercept,
    double slope,
    double tilt,
    double spread,
    double information)
    implements Serializable {
  static final int MAX_ITERATIONS = 50;
  static final double TOLERANCE = 1e-4;

  /** Few dies give a noisy mean, so a level from n good dies is shrunk by n / (n + 30). */
  private static final double HALF_TRUSTED = 30;

  /** The log odds of a defect among all dies, and the mean score of the good ones. */
  record Baseline(double logOdds, double level) implements Serializable {
    static Baseline of(ScoreTable all) {
      return new Baseline(all.logOdds(), all.good() == 0 ? 0 : all.goodMean());
    }
  }

  /**
   * A batch as the regression sees it.
   *
   * @param labellingBias where only some dies have a label, someone may have picked them. Their log
   *     odds above the baseline then say nothing about the batch, and are taken out
   * @param level how much higher than usual its good dies score
   */
  record Batch(List<ScoreTable.Count> counts, double labellingBias, double level) {
    static Batch of(BatchScores batch, Baseline baseline) {
      Baseline own = Baseline.of(batch.table());
      long good = batch.table().good();
      return new Batch(
          batch.table().counts(),
          batch.mostlyLabelled() ? 0 : own.logOdds - baseline.logOdds,
          good / (good + HALF_TRUSTED) * (own.level - baseline.level));
    }

    LogisticSums at(double intercept, double slope) {
      return new LogisticSums(counts, intercept + labellingBias, slope, 1, 0);
    }
  }

  /** By how many points a batch's cutoff should lie above the others', with a standard error. */
  record Shift(double points, double error) {}

  /** Whether higher scores mean more defects, without which no shift has a meaning. */
  boolean rises() {
    return slope > 0;
  }

  boolean batchesDiffer() {
    return rises() && spread > 0;
  }

  /** The most probable shift of a batch, if offsets have the standard deviation {@code scatter}. */
  Shift shift(BatchScores batch, double scatter) {
    Batch dies = Batch.of(batch, baseline);
    double byLevel = tilt * dies.level;
    double variance = scatter * scatter;
    double offset = 0;
    LogisticSums sums = dies.at(intercept + byLevel, slope);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double move = (variance * sums.residual - offset) / (1 + variance * sums.weight);
      if (Math.abs(move) < TOLERANCE) {
        break;
      }
      // Far from the answer, a full Newton step overshoots.
      offset += Math.max(-1, Math.min(1, move));
      sums = dies.at(intercept + byLevel + offset, slope);
    }
    double error = Math.sqrt(variance / (1 + variance * sums.weight) + 1 / information);
    return new Shift(-(byLevel + offset) / slope, error / slope);
  }
}
