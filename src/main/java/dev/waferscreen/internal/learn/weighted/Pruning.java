package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import dev.waferscreen.internal.learn.boost.Term;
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
  private final BinnedColumns columns;
  private final Aim aim;
  private final Ridge ridge;

  Pruning(Source<BinnedBlock> dies, BinnedColumns columns, List<LogisticFit> full, RowDraw draw) {
    this.dies = dies;
    this.columns = columns;
    aim = new Aim(full, true, draw);
    ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, aim);
  }

  /** One round, after which the fit of all dies has fewer steps, and no other fit has more. */
  List<LogisticFit> smaller(List<LogisticFit> fits) {
    int steps = (int) (KEPT * fits.get(0).steps().size());
    List<LogisticFit> fewer =
        ridge.pruned(fits.stream().map(fit -> joined(fit, columns)).toList(), steps);
    return ridge.refit(LimitMoves.of(dies, columns, fewer, aim));
  }

  /** That of a fit on the dies that it learns from, against what it aims at. One pass. */
  double loss(LogisticFit fit) {
    // The pass must not take this object along.
    Aim own = aim;
    return dies.aggregate(() -> new Losses(List.of(fit), own)).sums.get(0).loss * Losses.UNIT;
  }

  /**
   * The same scores for all dies with a value, where a lower and an upper limit of a test have
   * become one range. What is left of the heavier limit stays a step, which is light and so costs
   * little to prune.
   */
  static LogisticFit joined(LogisticFit fit, BinnedColumns columns) {
    List<Term> steps = new ArrayList<>(fit.steps());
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
          steps.set(low, new Term(lower, one - shared));
          steps.set(high, new Term(upper, other - shared));
          steps.add(new Term(range, shared));
          // Of two limits that overlap, every value is past one.
          intercept += range.inside() ? shared : 0;
        }
      }
    }
    return new LogisticFit(fit.leftOut(), fit.prior(), intercept, steps).tidied();
  }

  private static boolean areLowerAndUpperLimit(
      BinRule lower, BinRule upper, BinnedColumns columns) {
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
