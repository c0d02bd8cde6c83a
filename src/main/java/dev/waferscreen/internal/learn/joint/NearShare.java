package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.bins.BinnedBlock;
import dev.waferscreen.internal.learn.bins.Fit;
import dev.waferscreen.internal.learn.bins.Stage;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The nearness tells so much that a search which could read it would stop early. So it has steps of
 * its own, and the left-out dies say which share of the score those get, if any.
 */
final class NearShare {
  private static final double[] SHARES = {0, 0.2, 0.4, 0.6, 0.8};

  /** A share counts 1 / e as much as one whose left-out loss is lower by this. */
  private static final double DOUBT = 3;

  private NearShare() {}

  /** Takes the steps that do not read the nearness, and those that do. */
  static List<Fit> mixed(Source<BinnedBlock> dies, Stage rest, Stage near) {
    if (near.whole().steps().isEmpty() || rest.whole().steps().isEmpty()) {
      return (rest.whole().steps().isEmpty() ? near : rest).fits();
    }
    double share =
        share(
            DoubleStream.of(SHARES)
                .map(one -> one == 0 ? 0 : Stage.of(dies, mixed(rest, near, one)).leadOver(rest))
                .toArray());
    return share == 0 ? rest.fits() : mixed(rest, near, share);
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

  private static List<Fit> mixed(Stage rest, Stage near, double share) {
    return IntStream.range(0, rest.fits().size())
        .mapToObj(i -> rest.fits().get(i).towards(near.fits().get(i), share))
        .toList();
  }
}
