package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.List;

/**
 * The logistic loss of the curve {@code p = logistic(intercept + slope * score)} on counted scores,
 * with the sums that a Newton step needs. The residuals are the negated gradient by the intercept
 * and the slope, and the weights are the three entries of the Hessian.
 */
final class LogisticSums {
  double loss;
  double residual;
  double residualScore;
  double weight;
  double weightScore;
  double weightSquare;

  /** The targets are the probabilities that the curve should give to the dies of each class. */
  LogisticSums(
      List<ScoreTable.Count> counts,
      double intercept,
      double slope,
      double defectiveTarget,
      double goodTarget) {
    for (ScoreTable.Count count : counts) {
      double margin = intercept + slope * count.score();
      double p = Calibration.logistic(margin);
      double target = defectiveTarget * count.defective() + goodTarget * count.good();
      double error = target - count.dies() * p;
      double variance = count.dies() * p * (1 - p);
      loss += count.dies() * Calibration.softplus(margin) - target * margin;
      residual += error;
      residualScore += error * count.score();
      weight += variance;
      weightScore += variance * count.score();
      weightSquare += variance * count.score() * count.score();
    }
  }
}
