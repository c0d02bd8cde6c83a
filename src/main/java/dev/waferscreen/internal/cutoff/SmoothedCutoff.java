package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.stream.IntStream;

/**
 * A cutoff for few labelled dies, where the very best one depends on the two or three dies next to
 * it. This one would be best if defects followed the logistic {@link Calibration}, which all dies
 * shape. That curve may fit badly, so the cutoff is kept within the middle three quarters of the
 * best cutoffs of 32 random halves of the dies.
 */
final class SmoothedCutoff {
  private static final int HALVINGS = 16;

  /** This many of the halves' cutoffs are left out at each end. */
  private static final int TRIMMED = 4;

  /** The curve expects fractions of a defect, so its table counts in thousandths of a die. */
  private static final int UNITS_PER_DIE = 1000;

  private SmoothedCutoff() {}

  /** The objective must sweep. {@code others} is the outcome of the dies with another cutoff. */
  static double of(Objective objective, ScoreTable scores, Confusion others) {
    double[] ofHalves =
        IntStream.range(0, HALVINGS)
            .boxed()
            .flatMap(draw -> new BatchScores(draw.toString(), scores, true).folds(2).stream())
            .mapToDouble(half -> objective.cutoff(half, others.times(0.5)))
            .sorted()
            .toArray();
    double lowest = ofHalves[TRIMMED];
    double highest = ofHalves[ofHalves.length - 1 - TRIMMED];
    if (highest == ScoreTable.FLAG_NOTHING) {
      // Where many halves would flag nothing, they have too few defects to give a range.
      return objective.cutoff(scores, others);
    }
    double ofCurve = objective.cutoff(expected(scores), others.times(UNITS_PER_DIE));
    return Math.max(lowest, Math.min(highest, ofCurve));
  }

  private static ScoreTable expected(ScoreTable scores) {
    Calibration curve = Calibration.of(scores);
    ScoreTable expected = new ScoreTable();
    for (ScoreTable.Count count : scores.counts()) {
      long units = UNITS_PER_DIE * count.dies();
      long defective = Math.round(units * curve.probability(count.score()));
      expected.add(new ScoreTable.Count(count.score(), defective, units - defective));
    }
    return expected;
  }
}
