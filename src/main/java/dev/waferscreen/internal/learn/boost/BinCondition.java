package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A condition on one column, which holds inside or outside the bins {@code [from, to)}. It never
 * holds in bin 0, that of the missing values.
 */
public record BinCondition(int column, int from, int to, boolean inside) implements Serializable {
  public boolean holds(int bin) {
    return bin != 0 && (bin >= from && bin < to) == inside;
  }

  /** A look-up table for loops without a branch: 1 for each bin in which it holds, else 0. */
  byte[] byBin() {
    byte[] holds = new byte[BinEdges.BINS];
    Arrays.fill(holds, 1, holds.length, (byte) (inside ? 0 : 1));
    Arrays.fill(holds, Math.max(1, from), to, (byte) (inside ? 1 : 0));
    return holds;
  }
}
