package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.Arrays;

/** A Cic on bins: active inside or outside the bins {@code [from, to)}, and never in bin 0. */
public record BinRule(int test, int from, int to, boolean inside) implements Serializable {
  public boolean active(int bin) {
    return bin != 0 && (bin >= from && bin < to) == inside;
  }

  /** For each bin, 1 where it is active and otherwise 0. */
  byte[] byBin() {
    byte[] active = new byte[BinEdges.BINS];
    Arrays.fill(active, 1, active.length, (byte) (inside ? 0 : 1));
    Arrays.fill(active, Math.max(1, from), to, (byte) (inside ? 1 : 0));
    return active;
  }
}
