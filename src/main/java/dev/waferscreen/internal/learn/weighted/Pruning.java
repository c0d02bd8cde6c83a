package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.bins.BinnedBlock;
import dev.waferscreen.internal.learn.bins.Columns;
import dev.waferscreen.internal.learn.bins.Fit;
import dev.waferscreen.internal.learn.bins.RowDraw;
import java.util.List;

/**
 * Makes a model smaller. The steps that stay are refitted mostly to the probabilities that the full
 * model gives, which hold less noise than the labels.
 */
final class Pruning {
  /** The share of its steps that a model keeps in each round. */
  private static final double KEPT = 0.8;

  private final Ridge ridge;

  Pruning(Source<BinnedBlock> dies, Columns columns, List<Fit> full, RowDraw draw) {
    ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, new Losses.Aim(full, true, draw));
  }

  /** Some fits with so many steps at most. */
  List<Fit> to(int steps, List<Fit> larger) {
    List<Fit> fits = larger;
    while (fits.get(0).steps().size() > steps) {
      fits = ridge.pruned(fits, (int) Math.max(steps, KEPT * fits.get(0).steps().size()));
    }
    return fits;
  }
}
