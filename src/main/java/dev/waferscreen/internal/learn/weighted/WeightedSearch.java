package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.FittedCics;
import dev.waferscreen.internal.learn.boost.FoldModels;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import dev.waferscreen.internal.model.DerivedTests;
import java.util.List;

/**
 * Learns points that add up, shorter models of those, and a list of limits. It keeps the smaller
 * unless the dies that were left out clearly favour the larger.
 */
final class WeightedSearch {
  /** Below this kappa the classes overlap, and a list must do as well as points outright. */
  private static final double APART = 0.6;

  /** With more good training dies, the points are fitted to a thinned draw of them. */
  private static final int MANY = 50_000;

  private WeightedSearch() {}

  /** With so many folds, or with 0 where the tune dies alone judge. */
  static FoldModels learn(
      Source<BinnedBlock> dies,
      BinnedTests tests,
      int folds,
      WeightedMethod settings,
      Objective objective) {
    List<LogisticFit> start = Folds.start(dies, folds, RowDraw.ALL);
    RowDraw draw = new RowDraw(1, 1, tests.counts().dies(Label.GOOD) > MANY, 0);
    List<LogisticFit> full = new Boosting(dies, tests.columns(), settings, draw).learn(start);
    Contest.Entrant points =
        SizeChoice.of(dies, tests, full, draw, objective.sweeps() ? objective : Objective.KAPPA);
    // A cutoff that is given, or that follows from a formula, need not let one limit flag a die.
    Contest.Entrant kept =
        !objective.sweeps()
            ? points
            : new LimitList(dies, tests, settings, objective)
                .learn(start)
                .filter(
                    list ->
                        Contest.lead(dies, list, points, objective)
                            <= (list.outcome().kappa() < APART ? 0 : Contest.CLEARLY))
                .orElse(points);
    return FittedCics.of(dies, tests.columns(), kept.fits(), fold -> DerivedTests.NONE);
  }
}
