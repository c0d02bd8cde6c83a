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
  private static final double KEPT = 0.8;

  /** Two limits are joined where the lighter has this share of the other's weight. */
  private static final double ALIKE = 0.6;

  private final Columns columns;
  private final Ridge ridge;

  Pruning(Source<BinnedBlock> dies, Columns columns, List<Fit> full, RowDraw draw) {
    this.columns = columns;
    ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, new Losses.Aim(full, true, draw));
  }

  /** Some fits with so many steps at most. */
  List<Fit> to(int steps, List<Fit> larger) {
    List<Fit> fits = larger;
    while (fits.get(0).steps().size() > steps) {
      fits = fits.stream().map(fit -> joined(fit, columns)).toList();
      fits = ridge.pruned(fits, (int) Math.max(steps, KEPT * fits.get(0).steps().size()));
    }
    return fits;
  }

  /**
   * The same scores, where a lower and an upper limit of a test have become one range. What is left
   * of the heavier limit stays a step, which is light and so costs little to prune.
   */
  static Fit joined(Fit fit, Columns columns) {
    List<Step> steps = new ArrayList<>(fit.steps());
    for (int low = 0; low < fit.steps().size(); low++) {
      for (int high = 0; high < fit.steps().size(); high++) {
        BinRule lower = steps.get(low).first();
        BinRule upper = steps.get(high).first();
        double one = steps.get(low).weight();
        double other = steps.get(high).weight();
        double shared = Math.min(one, other);
        if (shared > ALIKE * Math.max(one, other) && areLowerAndUpperLimit(lower, upper, columns)) {
          steps.set(low, new Step(lower, one - shared));
          steps.set(high, new Step(upper, other - shared));
          steps.add(new Step(eitherLimit(lower, upper), shared));
        }
      }
    }
    return new Fit(fit.leftOut(), fit.prior(), fit.intercept(), steps).tidied();
  }

  private static boolean areLowerAndUpperLimit(BinRule lower, BinRule upper, Columns columns) {
    if (lower.test() != upper.test() || columns.isGuard(lower)) {
      return false;
    }
    BinEdges edges = columns.edges().get(lower.test());
    return lower.from() == 1
        && lower.to() < upper.from()
        && upper.to() == edges.bins()
        && edges.resolves(eitherLimit(lower, upper));
  }

  /** Active outside the range that the two limits leave between them. */
  private static BinRule eitherLimit(BinRule lower, BinRule upper) {
    return new BinRule(lower.test(), lower.to(), upper.from(), false);
  }
}
