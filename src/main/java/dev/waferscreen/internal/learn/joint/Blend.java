package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.LeftOutMargins;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Makes weighted means of two models, in which the left-out dies say what share each gets, if any.
 *
 * @param blind the left-out loss of a model that reads nothing
 */
record Blend(Source<BinnedBlock> dies, double blind) {
  private static final double[] SHARES = {0, 0.2, 0.4, 0.6, 0.8, 1};

  /** A share counts 1 / e as much as one whose left-out loss is lower by this. */
  private static final double DOUBT = 3;

  /** For models that grow from these empty fits. */
  static Blend on(Source<BinnedBlock> dies, FoldFits start) {
    return new Blend(dies, Calibration.loss(LeftOutMargins.of(dies, start.fits())));
  }

  FoldFits of(FoldFits one, FoldFits other) {
    FoldFits better = other.loss() < one.loss() ? other : one;
    FoldFits worse = other.loss() < one.loss() ? one : other;
    // A model that knows nothing would do no harm, and so keep a share for its useless Cics.
    if (worse.loss() > blind - DOUBT) {
      return better;
    }
    double[] leads =
        DoubleStream.of(SHARES)
            .map(share -> share == 0 ? 0 : mixed(better, worse, share).leadOver(better))
            .toArray();
    return mixed(better, worse, share(leads));
  }

  /**
   * With few defects the very best share is mostly chance, so this is a mean of all, to a tenth.
   *
   * @param leads by how much each share lowers the loss
   */
  static double share(double... leads) {
    double most = DoubleStream.of(leads).max().orElseThrow();
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < SHARES.length; i++) {
      double weight = StrictMath.exp((leads[i] - most) / DOUBT);
      sum += weight * SHARES[i];
      weights += weight;
    }
    return Math.rint(10 * sum / weights) / 10;
  }

  private FoldFits mixed(FoldFits one, FoldFits other, double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? one : other;
    }
    return FoldFits.of(
        dies,
        IntStream.range(0, one.fits().size())
            .mapToObj(i -> one.fits().get(i).towards(other.fits().get(i), share))
            .toList());
  }
}
