package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.PassData;
import java.util.List;
import java.util.Optional;

/**
 * The fit of all training dies and one for each fold, which grow side by side. The folds' fits say
 * when the first should stop.
 *
 * @param loss on the left-out dies and after calibration, so that only their order counts
 */
public record FoldFits(List<LogisticFit> fits, double loss) {
  /** A larger model must lower the loss by this share to be worth its further Cics. */
  private static final double PROGRESS = 0.002;

  /** How a method finds further terms. This is all that the two boosting methods differ in. */
  public interface Search {
    /** The fits to judge at the given check, counted from 0; empty if there is nothing to add. */
    Optional<List<LogisticFit>> next(List<LogisticFit> fits, int check);
  }

  /** Takes one pass. A fit without terms is no model, and has an infinite loss. */
  public static FoldFits of(PassData<BinnedBlock> dies, List<LogisticFit> fits) {
    return new FoldFits(
        fits,
        fits.get(0).terms().isEmpty()
            ? Double.POSITIVE_INFINITY
            : Calibration.loss(OutOfFoldMargins.of(dies, fits)));
  }

  public LogisticFit whole() {
    return fits.get(0);
  }

  /** By how much this loss is below what it must reach to replace a smaller model. */
  public double improvementOver(FoldFits smaller) {
    return smaller.loss * (1 - PROGRESS) - loss;
  }

  /** Early stopping: the best fits before {@code patience} checks in a row bring no progress. */
  public FoldFits boost(PassData<BinnedBlock> dies, Search search, int patience) {
    FoldFits best = this;
    List<LogisticFit> current = fits;
    for (int check = 0, idle = 0; idle < patience; check++) {
      Optional<List<LogisticFit>> next = search.next(current, check);
      if (next.isEmpty()) {
        break;
      }
      current = next.get();
      FoldFits grown = of(dies, current);
      idle++;
      if (grown.improvementOver(best) > 0) {
        best = grown;
        idle = 0;
      }
    }
    return best;
  }
}
