package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Row subsampling: the training dies that one round looks at. A hash of a die's random draw and the
 * round decides, so the choice does not depend on the partitioning.
 *
 * @param good the share of the good dies that is drawn
 * @param defective the share of the defective dies that is drawn
 * @param thinned whether good dies that the fit is sure of are drawn more rarely, and weigh more
 */
public record Subsample(double good, double defective, boolean thinned, int round)
    implements Serializable {
  public static final Subsample ALL = new Subsample(1, 1, false, 0);

  /** Below this margin, half as many good dies are drawn each time that their odds halve. */
  private static final double THIN_BELOW = -1;

  private static final int HALVINGS = 5;

  /** Indexes of a block's dies, and how many dies each stands for. */
  public record Drawn(int[] dies, int[] times) {}

  public Subsample inRound(int number) {
    return new Subsample(good, defective, thinned, number);
  }

  /** The drawn dies that a fit learns from. */
  public Drawn of(BinnedBlock block, LogisticFit fit) {
    long[] limits = {(long) (good * 0x1p32), (long) (defective * 0x1p32)};
    double[] weights = thinned ? block.weights(fit) : new double[0];
    int[] dies = new int[block.training];
    int[] times = new int[block.training];
    int count = 0;
    for (int die = 0; die < dies.length; die++) {
      long mixed = (block.draws[die] + round * 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
      mixed = (mixed ^ (mixed >>> 29)) * 0x94d049bb133111ebL;
      int halvings =
          thinned && block.labels[die] == Label.GOOD ? halvings(fit.intercept() + weights[die]) : 0;
      dies[count] = die;
      times[count] = 1 << halvings;
      int drawn = (int) (((mixed >>> 32) - (limits[block.labels[die]] >> halvings)) >>> 63);
      count += fit.learnsFrom(block.folds[die]) ? drawn : 0;
    }
    return new Drawn(Arrays.copyOf(dies, count), Arrays.copyOf(times, count));
  }

  private static int halvings(double margin) {
    return Math.max(0, Math.min(HALVINGS, (int) ((THIN_BELOW - margin) * (1 / 0.7))));
  }
}
