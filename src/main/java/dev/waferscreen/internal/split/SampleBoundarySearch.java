package dev.waferscreen.internal.split;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds the draw of the die at some rank in its class, without sorting all draws. Draws are uniform
 * hashes, so the one at rank k of n lies near the share k / n of their range, within a few binomial
 * standard deviations. Only the draws in that window are kept, and those below it are counted.
 */
final class SampleBoundarySearch implements Serializable {

  /**
   * The end of a sample: all lower draws, and the first {@code taken} dies of this draw. It splits
   * a tie if more dies than those have this draw.
   */
  record Boundary(long draw, long taken, boolean splitsTie) implements Serializable {
    static final Boundary NONE = new Boundary(Long.MIN_VALUE, 0, false);
    static final Boundary ALL = new Boundary(Long.MAX_VALUE, Long.MAX_VALUE, false);

    /** {@code rankInTie} counts from 1 among the dies of one class with the same draw. */
    boolean includes(long dieDraw, long rankInTie) {
      return dieDraw < draw || (dieDraw == draw && rankInTie <= taken);
    }
  }

  private final long rank;
  private final long from;
  private final long to;
  private final TreeMap<Long, Long> window = new TreeMap<>();
  private long below;

  /** Each further {@code attempt} has a wider window, which only many identical dies need. */
  SampleBoundarySearch(long rank, long dies, int attempt) {
    this.rank = rank;
    double share = (double) rank / dies;
    double margin = (6 * Math.sqrt(rank * (1 - share)) + 32) * Math.pow(8, attempt) / dies;
    // The casts saturate, so a window may reach past either end.
    this.from = (long) ((share - margin - 0.5) * 0x1p64);
    this.to = (long) ((share + margin - 0.5) * 0x1p64);
  }

  void add(long draw) {
    if (draw < from) {
      below++;
    } else if (draw <= to) {
      window.merge(draw, 1L, Long::sum);
    }
  }

  void merge(SampleBoundarySearch other) {
    below += other.below;
    other.window.forEach((draw, dies) -> window.merge(draw, dies, Long::sum));
  }

  /** Empty if the boundary lies outside the window. */
  Optional<Boundary> boundary() {
    long wanted = rank - below;
    for (Map.Entry<Long, Long> tie : window.entrySet()) {
      if (wanted > 0 && wanted <= tie.getValue()) {
        return Optional.of(new Boundary(tie.getKey(), wanted, wanted < tie.getValue()));
      }
      wanted -= tie.getValue();
    }
    return Optional.empty();
  }
}
