package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.bins.BinEdges;
import dev.waferscreen.internal.learn.bins.BinRule;
import dev.waferscreen.internal.learn.bins.BinnedBlock;
import dev.waferscreen.internal.learn.bins.Columns;
import dev.waferscreen.internal.learn.bins.Fit;
import dev.waferscreen.internal.learn.bins.RowDraw;
import dev.waferscreen.internal.learn.bins.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a model smaller. The steps that stay are refitted mostly to the probabilities that the full
 * model gives, which hold less noise than the labels.
 */
final class Pruning {
  /** The share of its steps that a model keeps in each round. */
  private static final double KEPT = 0.85;

  /** Two limits are joined where the lighter has this share of the other's weight. */
  private static final double ALIKE = 0.6;

  private final Source<BinnedBlock> dies;
  private final Columns columns;
  private final Aim aim;
  private final Ridge ridge;

  Pruning(Source<BinnedBlock> dies, Columns columns, List<Fit> full, RowDraw draw) {
    this.dies = dies;
    this.columns = columns;
    aim = new Aim(full, true, draw);
    ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, aim);
  }

  /** One round, after which the fit of all dies has fewer steps, and no other fit has more. */
  List<Fit> smaller(List<Fit> fits) {
    int steps = (int) (KEPT * fits.get(0).steps().size());
    List<Fit> fewer = ridge.pruned(fits.stream().map(fit -> joined(fit, columns)).toList(), steps);
    return ridge.refit(LimitMoves.of(dies, columns, fewer, aim));
  }

  /** That of a fit on the dies that it learns from, against what it aims at. One pass. */
  double loss(Fit fit) {
    // The pass must not take this object along.
    Aim own = aim;
    return dies.aggregate(() -> new Losses(List.of(fit), own)).sums.get(0).loss * Losses.UNIT;
  }

  /**
   * The same scores for all dies with a value, where a lower and an upper limit of a test have
   * become one range. What is left of the heavier limit stays a step, which is light and so costs
   * little to prune.
   */
  static Fit joined(Fit fit, Columns columns) {
    List<Step> steps = new ArrayList<>(fit.steps());
    double intercept = fit.intercept();
    for (int low = 0; low < fit.steps().size(); low++) {
      for (int high = 0; high < fit.steps().size(); high++) {
        BinRule lower = steps.get(low).first();
        BinRule upper = steps.get(high).first();
        double one = steps.get(low).weight();
        double other = steps.get(high).weight();
        double shared = Math.min(one, other);
        if (shared > ALIKE * Math.max(one, other) && areLowerAndUpperLimit(lower, upper, columns)) {
          BinRule range = between(lower, upper);
          steps.set(low, new Step(lower, one - shared));
          steps.set(high, new Step(upper, other - shared));
          steps.add(new Step(range, shared));
          // Of two limits that overlap, every value is past one.
          intercept += range.inside() ? shared : 0;
        }
      }
    }
    return new Fit(fit.leftOut(), fit.prior(), intercept, steps).tidied();
  }

  private static boolean areLowerAndUpperLimit(BinRule lower, BinRule upper, Columns columns) {
    if (lower.test() != upper.test() || columns.isGuard(lower)) {
      return false;
    }
    BinEdges edges = columns.edges().get(lower.test());
    return lower.from() == 1
        && lower.to() != upper.from()
        && upper.to() == edges.bins()
        && edges.resolves(between(lower, upper));
  }

  /** Active inside the range in which two limits overlap, or outside the gap that they leave. */
  private static BinRule between(BinRule lower, BinRule upper) {
    return upper.from() < lower.to()
        ? new BinRule(lower.test(), upper.from(), lower.to(), true)
        : new BinRule(lower.test(), lower.to(), upper.from(), false);
  }
}
