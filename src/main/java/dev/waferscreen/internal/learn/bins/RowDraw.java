package dev.waferscreen.internal.learn.bins;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The training dies that a round looks at. Each round draws others, by their own numbers.
 *
 * @param good the share of the good dies that is drawn
 * @param defective likewise
 */
public record RowDraw(double good, double defective, int round) implements Serializable {
  public static final RowDraw ALL = new RowDraw(1, 1, 0);

  public RowDraw in(int other) {
    return new RowDraw(good, defective, other);
  }

  /** The drawn dies of a block. */
  int[] of(BinnedBlock block) {
    long[] limits = {(long) (good * 0x1p32), (long) (defective * 0x1p32)};
    int[] dies = new int[block.training];
    int count = 0;
    for (int die = 0; die < dies.length; die++) {
      long mixed = (block.draws[die] + round * 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
      mixed = (mixed ^ (mixed >>> 29)) * 0x94d049bb133111ebL;
      dies[count] = die;
      count += (int) (((mixed >>> 32) - limits[block.labels[die]]) >>> 63);
    }
    return Arrays.copyOf(dies, count);
  }
}
