package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.Arrays;
import java.util.List;

/** Counts the margins (log odds) that fits give to the dies which they did not learn from. */
public final class OutOfFoldMargins {
  /** Margins are rounded to multiples of this, and capped at {@code CELLS} times it. */
  private static final double WIDTH = 1.0 / 32;

  private static final int CELLS = 1024;

  private OutOfFoldMargins() {}

  /** Takes the fit of all training dies, and then that of each fold. */
  public static ScoreTable of(PassData<BinnedBlock> dies, List<LogisticFit> fits) {
    long[][] counts =
        BlockSums.of(
            dies, () -> new long[2][2 * CELLS + 1], (sums, block) -> count(sums, block, fits));
    ScoreTable margins = new ScoreTable();
    for (int cell = 0; cell <= 2 * CELLS; cell++) {
      long defective = counts[Label.DEFECTIVE][cell];
      long good = counts[Label.GOOD][cell];
      if (defective + good > 0) {
        margins.add(new ScoreTable.Count((cell - CELLS) * WIDTH, defective, good));
      }
    }
    return margins;
  }

  private static void count(long[][] counts, BinnedBlock block, List<LogisticFit> fits) {
    double[] margins = of(block, fits);
    for (int die = 0; die < margins.length; die++) {
      if (!Double.isNaN(margins[die])) {
        counts[block.labels[die]][CELLS + (int) (margins[die] / WIDTH)]++;
      }
    }
  }

  /**
   * Each die's rounded margin, or NaN if it does not validate. Where there are folds, the training
   * dies validate their fits. Otherwise the tune dies validate the fit of all training dies.
   */
  public static double[] of(BinnedBlock block, List<LogisticFit> fits) {
    double[] margins = new double[block.size()];
    Arrays.fill(margins, Double.NaN);
    for (LogisticFit fit : fits.subList(fits.size() > 1 ? 1 : 0, fits.size())) {
      double[] weights = block.weights(fit);
      for (int die = 0; die < weights.length; die++) {
        if (block.folds[die] == fit.leftOut()) {
          double cell = Math.rint((fit.base() + weights[die]) / WIDTH);
          margins[die] = Math.max(-CELLS, Math.min(CELLS, cell)) * WIDTH;
        }
      }
    }
    return margins;
  }
}
