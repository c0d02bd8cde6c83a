package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Takes the weighted mean of two models. The left-out dies say what share each gets, if any. {@code
 * nullLoss} is their loss under a model that reads nothing.
 */
record ModelAveraging(PassData<BinnedBlock> dies, double nullLoss) {
  private static final double[] SHARES = {0, 0.2, 0.4, 0.6, 0.8, 1};

  /** A share counts in proportion to exp(-loss / TEMPERATURE). */
  private static final double TEMPERATURE = 3;

  /** For models that grow from these empty fits. */
  static ModelAveraging on(PassData<BinnedBlock> dies, FoldFits start) {
    return new ModelAveraging(dies, Calibration.loss(OutOfFoldMargins.of(dies, start.fits())));
  }

  FoldFits of(FoldFits first, FoldFits second) {
    FoldFits better = second.loss() < first.loss() ? second : first;
    FoldFits worse = second.loss() < first.loss() ? first : second;
    // A model that knows nothing would do no harm, and so keep a share for its useless Cics.
    if (worse.loss() > nullLoss - TEMPERATURE) {
      return better;
    }
    double[] improvements =
        DoubleStream.of(SHARES)
            .map(share -> share == 0 ? 0 : mixed(better, worse, share).improvementOver(better))
            .toArray();
    return mixed(better, worse, share(improvements));
  }

  /**
   * With few defects the very best share is mostly chance. So this is a softmax mean of all shares,
   * rounded to a tenth.
   *
   * @param improvements by how much each of the {@link #SHARES} lowers the loss
   */
  static double share(double... improvements) {
    double most = DoubleStream.of(improvements).max().orElseThrow();
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < SHARES.length; i++) {
      double weight = StrictMath.exp((improvements[i] - most) / TEMPERATURE);
      sum += weight * SHARES[i];
      weights += weight;
    }
    return Math.rint(10 * sum / weights) / 10;
  }

  private FoldFits mixed(FoldFits first, FoldFits second, double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? first : second;
    }
    return FoldFits.of(
        dies,
        IntStream.range(0, first.fits().size())
            .mapToObj(i -> first.fits().get(i).towards(second.fits().get(i), share))
            .toList());
  }
}
