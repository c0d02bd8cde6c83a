package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The training dies that a round looks at. Each round draws others, by their own numbers.
 *
 * @param good the share of the good dies that is drawn
 * @param defective likewise
 * @param thins whether of the good dies that a fit is sure of only a few are drawn, and count for
 *     the rest
 */
public record RowDraw(double good, double defective, boolean thins, int round)
    implements Serializable {
  public static final RowDraw ALL = new RowDraw(1, 1, false, 0);

  /** Below this margin, half as many good dies are drawn each time that their odds halve. */
  private static final double UNSURE = -1;

  private static final int HALVINGS = 5;

  /** Dies of a block, and for how many each counts. */
  public record Drawn(int[] dies, int[] times) {}

  public RowDraw in(int other) {
    return new RowDraw(good, defective, thins, other);
  }

  /** The drawn dies that a fit learns from. */
  public Drawn of(BinnedBlock block, LogisticFit fit) {
    long[] limits = {(long) (good * 0x1p32), (long) (defective * 0x1p32)};
    double[] weights = thins ? block.weights(fit) : new double[0];
    int[] dies = new int[block.training];
    int[] times = new int[block.training];
    int count = 0;
    for (int die = 0; die < dies.length; die++) {
      long mixed = (block.draws[die] + round * 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
      mixed = (mixed ^ (mixed >>> 29)) * 0x94d049bb133111ebL;
      int halvings =
          thins && block.labels[die] == Label.GOOD ? halvings(fit.intercept() + weights[die]) : 0;
      dies[count] = die;
      times[count] = 1 << halvings;
      int drawn = (int) (((mixed >>> 32) - (limits[block.labels[die]] >> halvings)) >>> 63);
      count += fit.learnsFrom(block.folds[die]) ? drawn : 0;
    }
    return new Drawn(Arrays.copyOf(dies, count), Arrays.copyOf(times, count));
  }

  private static int halvings(double margin) {
    return Math.max(0, Math.min(HALVINGS, (int) ((UNSURE - margin) * (1 / 0.7))));
  }
}
