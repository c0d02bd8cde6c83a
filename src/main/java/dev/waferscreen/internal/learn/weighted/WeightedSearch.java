package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.CicBuilder;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.weighted.ModelComparison.Candidate;
import dev.waferscreen.internal.model.DerivedTests;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The weighted method without Spark. It learns points that add up and prunes them, and it learns a
 * list of limits. The list is simpler, so it wins unless the left-out dies clearly favour the
 * points.
 */
final class WeightedSearch {
  /** Below this kappa the classes overlap, and a list must be no worse than the points at all. */
  private static final double SEPARABLE_KAPPA = 0.6;

  /** With more good training dies than this, the points are fitted to a thinned subsample. */
  private static final int THIN_ABOVE = 50_000;

  private WeightedSearch() {}

  /** With 0 folds, the tune dies are the left-out ones. */
  static OutOfFoldScorer learn(
      PassData<BinnedBlock> dies,
      BinnedTests tests,
      int folds,
      WeightedMethod settings,
      Objective objective) {
    BinnedColumns columns = tests.columns();
    List<LogisticFit> start = Folds.emptyFits(dies, folds, Subsample.ALL);
    Subsample draw = new Subsample(1, 1, tests.counts().dies(Label.GOOD) > THIN_ABOVE, 0);
    List<LogisticFit> full = new IntervalBoosting(dies, columns, settings, draw).learn(start);
    Objective judge = objective.sweeps() ? objective : Objective.KAPPA;
    Candidate points = new Pruning(dies, tests, new Targets(full, true, draw), judge).best(full);
    Predicate<Candidate> holdsUp =
        list ->
            new ModelComparison(dies, objective).zScore(list, points)
                <= (list.outcome().kappa() < SEPARABLE_KAPPA ? 0 : ModelComparison.SIGNIFICANT);
    // A cutoff that is given, or that follows from a formula, need not let one limit flag a die.
    Optional<Candidate> limits =
        objective.sweeps()
            ? new LimitList(dies, tests, settings, objective).learn(start)
            : Optional.empty();
    Candidate kept = limits.filter(holdsUp).orElse(points);
    return CicBuilder.build(dies, columns, kept.fits(), fold -> DerivedTests.NONE);
  }
}
