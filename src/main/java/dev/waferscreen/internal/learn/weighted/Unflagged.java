package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Counts by bin the training dies that each list of limits learns from and does not flag. The pass
 * looks only at the others, which are fewer.
 */
final class Unflagged implements Aggregate<BinnedBlock, Unflagged> {
  private static final long serialVersionUID = 1L;

  private final transient List<LogisticFit> fits;
  private final List<BinCounts> others;

  private Unflagged(List<LogisticFit> fits, int[] bins) {
    this.fits = fits;
    others = fits.stream().map(fit -> new BinCounts(bins)).toList();
  }

  static List<BinCounts> count(
      Source<BinnedBlock> dies, BinnedTests tests, List<LogisticFit> fits) {
    int[] bins = tests.columns().bins();
    return dies.aggregate(() -> new Unflagged(fits, bins)).others.stream()
        .map(tests.counts()::without)
        .toList();
  }

  @Override
  public void add(BinnedBlock block) {
    for (int i = 0; i < fits.size(); i++) {
      LogisticFit fit = fits.get(i);
      double[] weights = block.weights(fit);
      int[] dies =
          IntStream.range(0, block.training)
              .filter(die -> weights[die] > 0 || !fit.learnsFrom(block.folds[die]))
              .toArray();
      others.get(i).add(block, dies);
    }
  }

  @Override
  public Unflagged merge(Unflagged other) {
    for (int i = 0; i < others.size(); i++) {
      others.get(i).merge(other.others.get(i));
    }
    return this;
  }
}
