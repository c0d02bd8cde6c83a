package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import java.util.List;

/**
 * Counts the left-out defective dies that a model misses, though they are far outside the good
 * ones.
 */
final class FarEscapes implements Aggregate<BinnedBlock, FarEscapes> {
  private static final long serialVersionUID = 1L;

  /** Guards are tried where they could catch this share of the defective dies. */
  private static final double SHARE = 0.02;

  private static final int LEVEL = 2;

  private final transient List<LogisticFit> fits;
  private long defective;
  private long escapes;

  private FarEscapes(List<LogisticFit> fits) {
    this.fits = fits;
  }

  static boolean matter(Source<BinnedBlock> dies, List<LogisticFit> fits) {
    FarEscapes counted = dies.aggregate(() -> new FarEscapes(fits));
    return counted.escapes > SHARE * counted.defective;
  }

  @Override
  public void add(BinnedBlock block) {
    for (LogisticFit fit : fits) {
      double[] weights = block.weights(fit);
      byte[] levels = block.bins[Guard.ANY.column(block.bins.length - Guard.values().length)];
      for (int die = 0; die < weights.length; die++) {
        if (block.folds[die] == fit.leftOut() && block.labels[die] == Label.DEFECTIVE) {
          defective++;
          escapes += fit.intercept() + weights[die] < 0 && levels[die] >= Guard.bin(LEVEL) ? 1 : 0;
        }
      }
    }
  }

  @Override
  public FarEscapes merge(FarEscapes other) {
    defective += other.defective;
    escapes += other.escapes;
    return this;
  }
}
