package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.die.Subset;

/** Which dies give the mean and the standard deviation that {@link Scale} uses. */
public enum ScaleEstimator {
  /** All dies outside the holdout, with divisor n. */
  POPULATION(0),
  /** The training dies, with divisor n - 1. */
  SAMPLE(1),
  /** The training dies, with divisor n - 1.5, which is nearly unbiased for normal values. */
  BRUGGER(1.5);

  /** What is taken from n in the divisor of the variance. */
  final double correction;

  ScaleEstimator(double correction) {
    this.correction = correction;
  }

  boolean uses(Subset subset) {
    return this == POPULATION
        ? subset != Subset.HOLDOUT && subset != Subset.NOT_MEASURED
        : subset == Subset.TRAIN;
  }
}
