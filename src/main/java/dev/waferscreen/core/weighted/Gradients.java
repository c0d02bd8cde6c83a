package dev.waferscreen.core.weighted;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Counts;
import dev.waferscreen.core.cutoff.Calibration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A round's first pass: for each fit and test, residuals and curvatures summed by bin. */
final class Gradients implements Aggregate<BinnedBlock, Gradients> {
  private static final long serialVersionUID = 1L;

  private final transient List<Fit> fits;

  /** By fit and test; a bin's residuals are at twice its number, and its curvatures follow. */
  final long[][][] sums;

  Gradients(List<Fit> fits, int[] bins) {
    this.fits = fits;
    sums = new long[fits.size()][][];
    Arrays.setAll(
        sums,
        fit -> IntStream.of(bins).mapToObj(count -> new long[2 * count]).toArray(long[][]::new));
  }

  @Override
  public void add(BinnedBlock block) {
    for (int i = 0; i < fits.size(); i++) {
      Fit fit = fits.get(i);
      double[] margins = fit.margins(block);
      long[] residuals = new long[margins.length];
      long[] curvatures = new long[margins.length];
      for (int die = 0; die < margins.length; die++) {
        if (fit.learnsFrom(block.folds[die])) {
          double probability = Calibration.logistic(margins[die]);
          residuals[die] = Fit.residual(block.labels[die], probability);
          curvatures[die] = Fit.curvature(probability);
        }
      }
      for (int test = 0; test < block.bins.length; test++) {
        add(sums[i][test], block.bins[test], residuals, curvatures);
      }
    }
  }

  private static void add(long[] histogram, byte[] bins, long[] residuals, long[] curvatures) {
    for (int die = 0; die < bins.length; die++) {
      int slot = 2 * bins[die];
      histogram[slot] += residuals[die];
      histogram[slot + 1] += curvatures[die];
    }
  }

  @Override
  public Gradients merge(Gradients other) {
    for (int fit = 0; fit < sums.length; fit++) {
      for (int test = 0; test < sums[fit].length; test++) {
        Counts.add(sums[fit][test], other.sums[fit][test]);
      }
    }
    return this;
  }
}
