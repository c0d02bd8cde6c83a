package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.numeric.CountArrays;
import java.util.List;

/** Counts the margins that fits give to the dies which they did not learn from. */
public final class LeftOutMargins implements Aggregate<BinnedBlock, LeftOutMargins> {
  private static final long serialVersionUID = 1L;

  /** Margins are counted in steps of this, and so many of them to either side of 0. */
  private static final double STEP = 1.0 / 32;

  private static final int STEPS = 1024;

  private final transient List<LogisticFit> fits;

  /** By label and step. */
  private final long[][] counts = new long[2][2 * STEPS + 1];

  private LeftOutMargins(List<LogisticFit> fits) {
    this.fits = fits;
  }

  /** Takes the fit of all training dies, and then that of each fold. */
  public static ScoreTable of(Source<BinnedBlock> dies, List<LogisticFit> fits) {
    List<LogisticFit> judged = judged(fits);
    long[][] counts = dies.aggregate(() -> new LeftOutMargins(judged)).counts;
    ScoreTable margins = new ScoreTable();
    for (int step = 0; step <= 2 * STEPS; step++) {
      if (counts[Label.DEFECTIVE][step] + counts[Label.GOOD][step] > 0) {
        margins.add(
            new ScoreTable.Count(
                (step - STEPS) * STEP, counts[Label.DEFECTIVE][step], counts[Label.GOOD][step]));
      }
    }
    return margins;
  }

  /** The folds' fits where there are any, and otherwise the one that left the tune dies out. */
  public static List<LogisticFit> judged(List<LogisticFit> fits) {
    return List.copyOf(fits.subList(fits.size() > 1 ? 1 : 0, fits.size()));
  }

  /** A die's margin as it is counted, from the summed weights of its steps. */
  public static double margin(LogisticFit fit, double weights) {
    return Math.max(-STEPS, Math.min(STEPS, Math.rint((fit.base() + weights) / STEP))) * STEP;
  }

  @Override
  public void add(BinnedBlock block) {
    for (LogisticFit fit : fits) {
      double[] weights = block.weights(fit);
      for (int die = 0; die < weights.length; die++) {
        if (block.folds[die] == fit.leftOut()) {
          counts[block.labels[die]][STEPS + (int) (margin(fit, weights[die]) / STEP)]++;
        }
      }
    }
  }

  @Override
  public LeftOutMargins merge(LeftOutMargins other) {
    for (int label = 0; label < 2; label++) {
      CountArrays.add(counts[label], other.counts[label]);
    }
    return this;
  }
}
