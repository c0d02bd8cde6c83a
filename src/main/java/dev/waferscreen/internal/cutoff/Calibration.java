package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;

/**
 * Platt scaling, which turns a score into the probability of a defect: {@code p =
 * logistic(intercept + slope * score)}.
 */
public record Calibration(double intercept, double slope) implements Serializable {
  private static final int MAX_ITERATIONS = 60;

  /** Fits the curve by Newton's method with step halving. Where it would fall, it is flat. */
  public static Calibration of(ScoreTable scores) {
    Calibration flat = new Calibration(scores.logOdds(), 0);
    Calibration fit = flat;
    LogisticSums sums = fit.sums(scores);
    for (int iteration = 0; iteration < MAX_ITERATIONS && scores.size() > 1; iteration++) {
      double determinant = sums.weight * sums.weightSquare - sums.weightScore * sums.weightScore;
      double byIntercept =
          (sums.weightSquare * sums.residual - sums.weightScore * sums.residualScore) / determinant;
      double bySlope =
          (sums.weight * sums.residualScore - sums.weightScore * sums.residual) / determinant;
      double before = sums.loss;
      for (double length = 1; length > 1e-6 && sums.loss == before; length /= 2) {
        Calibration trial =
            new Calibration(fit.intercept + length * byIntercept, fit.slope + length * bySlope);
        LogisticSums there = trial.sums(scores);
        if (there.loss < before) {
          fit = trial;
          sums = there;
        }
      }
      if (before - sums.loss <= 1e-9 * before) {
        break;
      }
    }
    return fit.slope > 0 ? fit : flat;
  }

  /** The logistic loss of scores under their own best curve, whatever their scale and offset. */
  public static double loss(ScoreTable scores) {
    return of(scores).sums(scores).loss;
  }

  public double probability(double score) {
    return logistic(intercept + slope * score);
  }

  /** {@code 1 / (1 + e^-margin)}. StrictMath gives every machine the same bits. */
  public static double logistic(double margin) {
    return 1 / (1 + StrictMath.exp(-margin));
  }

  /**
   * {@code ln(1 + e^margin)}: the logistic loss of a good die. A defective one has it at the
   * negated margin.
   */
  public static double softplus(double margin) {
    return Math.max(margin, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(margin)));
  }

  /**
   * Platt's targets fall short of 0 and 1, so the slope is finite even if the classes are apart.
   */
  private LogisticSums sums(ScoreTable scores) {
    double ofDefective = 1 - 1.0 / (scores.defective() + 2);
    return new LogisticSums(
        scores.counts(), intercept, slope, ofDefective, 1.0 / (scores.good() + 2));
  }
}
