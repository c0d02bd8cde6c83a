package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.Source;
import java.util.List;
import java.util.Optional;

/**
 * The model of all training dies and one for each fold, which grow side by side.
 *
 * @param loss on the dies that they left out, which judges the order of those dies alone
 */
public record FoldFits(List<LogisticFit> fits, double loss) {
  /** A later stage must lower the loss by this share to be worth its further Cics. */
  private static final double PROGRESS = 0.002;

  /** What the methods differ in. */
  public interface Search {
    /** The fits after one more look, counted from 0; empty once there is nothing to add. */
    Optional<List<LogisticFit>> next(List<LogisticFit> fits, int look);
  }

  /** One pass, unless the fit of all dies has no step and so is no model. */
  public static FoldFits of(Source<BinnedBlock> dies, List<LogisticFit> fits) {
    return new FoldFits(
        fits,
        fits.get(0).steps().isEmpty()
            ? Double.POSITIVE_INFINITY
            : Calibration.loss(LeftOutMargins.of(dies, fits)));
  }

  public LogisticFit whole() {
    return fits.get(0);
  }

  /** By how much its loss is lower than it must be to replace a smaller model. */
  public double leadOver(FoldFits smaller) {
    return smaller.loss * (1 - PROGRESS) - loss;
  }

  /** The best stage that a search reaches from here, until so many looks bring no progress. */
  public FoldFits grown(Source<BinnedBlock> dies, Search search, int patience) {
    FoldFits kept = this;
    List<LogisticFit> current = fits;
    for (int look = 0, idle = 0; idle < patience; look++) {
      Optional<List<LogisticFit>> next = search.next(current, look);
      if (next.isEmpty()) {
        break;
      }
      current = next.get();
      FoldFits stage = of(dies, current);
      idle++;
      if (stage.leadOver(kept) > 0) {
        kept = stage;
        idle = 0;
      }
    }
    return kept;
  }
}
