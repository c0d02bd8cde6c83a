package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.numeric.CountArrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Training dies of each class, by column and bin. */
public final class BinCounts implements Aggregate<BinnedBlock, BinCounts> {
  private static final long serialVersionUID = 1L;

  /** By column; a bin's good dies are at twice its number, and its defective ones follow. */
  private final long[][] counts;

  /** Takes how many bins each column has. */
  public BinCounts(int[] bins) {
    this(IntStream.of(bins).mapToObj(count -> new long[2 * count]).toArray(long[][]::new));
  }

  private BinCounts(long[][] counts) {
    this.counts = counts;
  }

  @Override
  public void add(BinnedBlock block) {
    add(block, BinnedBlock.first(block.training));
  }

  /** Counts only some dies of a block. */
  public void add(BinnedBlock block, int[] dies) {
    for (int column = 0; column < counts.length; column++) {
      add(counts[column], block.bins[column], block.labels, dies);
    }
  }

  private static void add(long[] histogram, byte[] bins, byte[] labels, int[] dies) {
    for (int die : dies) {
      histogram[2 * bins[die] + labels[die]]++;
    }
  }

  @Override
  public BinCounts merge(BinCounts other) {
    for (int column = 0; column < counts.length; column++) {
      CountArrays.add(counts[column], other.counts[column]);
    }
    return this;
  }

  /** What is left of these dies without some of them. */
  public BinCounts without(BinCounts some) {
    long[][] left = Stream.of(counts).map(long[]::clone).toArray(long[][]::new);
    for (int column = 0; column < left.length; column++) {
      for (int cell = 0; cell < left[column].length; cell++) {
        left[column][cell] -= some.counts[column][cell];
      }
    }
    return new BinCounts(left);
  }

  public long of(int column, int bin, int label) {
    return counts[column][2 * bin + label];
  }

  public long of(int column, IntPredicate bins, int label) {
    return IntStream.range(0, counts[column].length / 2)
        .filter(bins)
        .mapToLong(bin -> of(column, bin, label))
        .sum();
  }

  public long dies(int label) {
    return of(0, bin -> true, label);
  }
}
