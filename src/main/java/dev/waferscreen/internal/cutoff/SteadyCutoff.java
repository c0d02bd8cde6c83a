package dev.waferscreen.internal.cutoff;

import java.util.stream.IntStream;

/**
 * A cutoff that does not hang on the few dies next to it. It is the best one if defects followed
 * the {@link Calibration}, which all dies shape. As that curve may fit badly, the cutoff stays
 * within the range of the best ones for random halves of the dies.
 */
final class SteadyCutoff {
  private static final int HALVINGS = 16;

  /** So many of the halves' cutoffs are left out at each end of their range. */
  private static final int TRIMMED = 4;

  /** The curve divides each die into so many parts, of which some are defective. */
  private static final int PARTS = 1000;

  private SteadyCutoff() {}

  /** Takes an objective that sweeps, and the outcome of dies that have another cutoff. */
  static double of(Objective objective, ScoreTable scores, Confusion others) {
    double[] ofHalves =
        IntStream.range(0, HALVINGS)
            .boxed()
            .flatMap(draw -> new BatchScores(draw.toString(), scores, true).folds(2).stream())
            .mapToDouble(some -> objective.cutoff(some, times(others, 0.5)))
            .sorted()
            .toArray();
    double lowest = ofHalves[TRIMMED];
    double highest = ofHalves[ofHalves.length - 1 - TRIMMED];
    // Where many halves would flag nothing, they have too few defects to give a range.
    return highest == ScoreTable.FLAG_NOTHING
        ? objective.cutoff(scores, others)
        : Math.max(
            lowest, Math.min(highest, objective.cutoff(expected(scores), times(others, PARTS))));
  }

  private static ScoreTable expected(ScoreTable scores) {
    Calibration curve = Calibration.of(scores);
    ScoreTable expected = new ScoreTable();
    for (ScoreTable.Count count : scores.counts()) {
      long parts = PARTS * (count.defective() + count.good());
      long defective = Math.round(parts * curve.probability(count.score()));
      expected.add(new ScoreTable.Count(count.score(), defective, parts - defective));
    }
    return expected;
  }

  private static Confusion times(Confusion outcome, double factor) {
    return new Confusion(
        (long) (factor * outcome.tp()),
        (long) (factor * outcome.fp()),
        (long) (factor * outcome.tn()),
        (long) (factor * outcome.fn()));
  }
}
