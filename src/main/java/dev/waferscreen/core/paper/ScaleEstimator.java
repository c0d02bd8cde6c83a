package dev.waferscreen.core.paper;

import dev.waferscreen.core.Part;

/** Where Scale takes its mean and standard deviation from. */
public enum ScaleEstimator {
  /** All dies outside the holdout, with divisor n. */
  POPULATION(0),
  /** The training dies, with divisor n - 1. */
  SAMPLE(1),
  /** The training dies, with divisor n - 1.5, which is nearly unbiased for normal values. */
  BRUGGER(1.5);

  private final double correction;

  ScaleEstimator(double correction) {
    this.correction = correction;
  }

  double correction() {
    return correction;
  }

  boolean uses(Part part) {
    return this == POPULATION
        ? part != Part.HOLDOUT && part != Part.NOT_MEASURED
        : part == Part.TRAIN;
  }
}
