package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The two rules that flag a die for lying far outside the good ones, whatever the test. A guard is
 * learned like one more test, whose value is the die's highest {@link GoodRange} level on any test.
 * In the finished model it becomes a Cic on each test that it watches.
 */
public enum Guard {
  /** Watches only those sides of tests on which a known defective die is as far out. */
  SHOWN,
  /** Watches both sides of every test. */
  ANY;

  /** The bin of a level. Bin 0 would mean a missing value. */
  public static int bin(int level) {
    return level + 1;
  }

  static int level(int bin) {
    return bin - 1;
  }

  public static final int BINS = bin(GoodRange.LEVELS) + 1;

  /** This guard's column in a {@link BinnedBlock}, which comes after those of the tests. */
  public int column(int tests) {
    return this == SHOWN ? tests : tests + 1;
  }

  static Guard at(int column, int tests) {
    return column == SHOWN.column(tests) ? SHOWN : ANY;
  }

  /** This guard's condition at each level, the one with the widest limits first. */
  public List<BinCondition> levels(int tests) {
    return IntStream.iterate(GoodRange.LEVELS, level -> level > 0, level -> level - 1)
        .mapToObj(level -> new BinCondition(column(tests), bin(level), BINS, true))
        .toList();
  }

  int level(GoodRange range, double value, Block block, int die) {
    int label = block.subset(die) == Subset.TRAIN ? block.label(die) : Label.UNKNOWN;
    return range.level(value, label, this == SHOWN);
  }

  /** This guard as a condition on one test, which holds from the given level up. */
  Optional<BinCondition> on(int test, BinEdges edges, int level) {
    GoodRange range = edges.goodRange();
    boolean low = this == ANY || GoodRange.hasDefectAt(range.below(), level);
    boolean high = this == ANY || GoodRange.hasDefectAt(range.above(), level);
    if (!range.isKnown() || !(low || high)) {
      return Optional.empty();
    }
    int from = edges.binOf(range.low(level));
    int to = edges.binOf(range.high(level));
    return Optional.of(
        low && high
            ? new BinCondition(test, from, to, false)
            : low
                ? new BinCondition(test, 1, from, true)
                : new BinCondition(test, to, edges.bins(), true));
  }
}
