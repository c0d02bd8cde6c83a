package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.List;

/**
 * Chooses how far to prune. The size with the least loss plus a price for each term wins, unless
 * the left-out dies clearly favour the full model.
 *
 * @param objective one that can choose a cutoff from scores
 */
record SizeChoice(Pruning pruning, BinCounts counts, Objective objective) {
  /** The price of a term, as a share of the null loss. */
  private static final double PRICE = 0.001;

  /**
   * The price is at most this loss, which chance seldom saves. Otherwise a lot with many defects of
   * one kind would give up the rare kinds.
   */
  private static final double MAX_PRICE = 5;

  /** Rounds of pruning without a better size before the search ends. */
  private static final int PATIENCE = 3;

  private record Size(ModelComparison.Candidate model, double cost) {}

  ModelComparison.Candidate best(List<LogisticFit> full) {
    ModelComparison comparison = new ModelComparison(pruning.dies(), objective);
    Size largest = size(full);
    Size best = largest;
    List<LogisticFit> fits = full;
    int idle = 0;
    while (idle < PATIENCE && fits.get(0).terms().size() > 1) {
      fits = pruning.smaller(fits);
      if (fits.get(0).terms().isEmpty()) {
        break;
      }
      Size next = size(fits);
      idle++;
      if (next.cost < best.cost
          && comparison.zScore(next.model, largest.model) <= ModelComparison.SIGNIFICANT) {
        best = next;
        idle = 0;
      }
    }
    return best.model;
  }

  /** The left-out loss is noisy, and the training loss flatters a large model. Each counts half. */
  private Size size(List<LogisticFit> fits) {
    LogisticFit whole = fits.get(0);
    ScoreTable margins = OutOfFoldMargins.of(pruning.dies(), fits);
    double leftOut = Calibration.loss(margins) / nullLoss(margins.defective(), margins.good());
    double nullLoss = nullLoss(counts.dies(Label.DEFECTIVE), counts.dies(Label.GOOD));
    double price = Math.min(PRICE, MAX_PRICE / nullLoss);
    double cutoff = objective.cutoff(margins);
    return new Size(
        new ModelComparison.Candidate(fits, cutoff, margins.at(cutoff)),
        (leftOut + pruning.loss(whole) / nullLoss) / 2 + price * whole.terms().size());
  }

  /** The loss of a model that knows only the share of defective dies. */
  private static double nullLoss(long defective, long good) {
    double all = (double) defective + good;
    return defective * StrictMath.log(all / defective) + good * StrictMath.log(all / good);
  }
}
