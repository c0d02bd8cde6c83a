package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import java.util.Optional;

/**
 * The two ways in which a die far outside the good ones is suspect. Each is learned as one more
 * test, whose bin is a die's highest level of any {@link Envelope}, and ends as Cics on the tests.
 */
public enum Guard {
  /** On a side of a test where a known defective die is as far out. */
  SHOWN,
  /** On any test. */
  ANY;

  /** The bin of a die with a level; bin 0 would be a missing value. */
  public static int bin(int level) {
    return level + 1;
  }

  /** The level of a bin. */
  static int level(int bin) {
    return bin - 1;
  }

  public static final int BINS = bin(Envelope.LEVELS) + 1;

  /** Its place in a {@link BinnedBlock} of so many tests. */
  public int column(int tests) {
    return this == SHOWN ? tests : tests + 1;
  }

  /** The guard at that place. */
  public static Guard at(int column, int tests) {
    return column == SHOWN.column(tests) ? SHOWN : ANY;
  }

  /** The level of a die's value. */
  public int level(Envelope envelope, double value, Block block, int die) {
    int label = block.subset(die) == Subset.TRAIN ? block.label(die) : Label.UNKNOWN;
    return envelope.level(value, label, this == SHOWN);
  }

  /** What this guard is on one test, from a level up. */
  public Optional<BinRule> on(int test, BinEdges edges, int level) {
    Envelope envelope = edges.envelope();
    boolean low = this == ANY || Envelope.shows(envelope.below(), level);
    boolean high = this == ANY || Envelope.shows(envelope.above(), level);
    if (!envelope.isKnown() || !(low || high)) {
      return Optional.empty();
    }
    int from = edges.binOf(envelope.low(level));
    int to = edges.binOf(envelope.high(level));
    return Optional.of(
        low && high
            ? new BinRule(test, from, to, false)
            : low ? new BinRule(test, 1, from, true) : new BinRule(test, to, edges.bins(), true));
  }
}
