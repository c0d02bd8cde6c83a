package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** For each column, the training dies by bin and label, at the index {@code 2 * bin + label}. */
public record BinCounts(long[][] histograms) {
  /** Histograms with two cells for each bin, given the number of bins in each column. */
  public static long[][] zeros(int[] bins) {
    return IntStream.of(bins).mapToObj(count -> new long[2 * count]).toArray(long[][]::new);
  }

  /** Counts the given dies of a block. */
  public static void add(long[][] histograms, BinnedBlock block, int[] dies) {
    for (int column = 0; column < histograms.length; column++) {
      add(histograms[column], block.bins[column], block.labels, dies);
    }
  }

  private static void add(long[] histogram, byte[] bins, byte[] labels, int[] dies) {
    for (int die : dies) {
      histogram[2 * bins[die] + labels[die]]++;
    }
  }

  /** These counts less those of some of the same dies. */
  public BinCounts minus(long[][] others) {
    long[][] rest = Stream.of(histograms).map(long[]::clone).toArray(long[][]::new);
    for (int column = 0; column < rest.length; column++) {
      for (int cell = 0; cell < rest[column].length; cell++) {
        rest[column][cell] -= others[column][cell];
      }
    }
    return new BinCounts(rest);
  }

  public long of(int column, int bin, int label) {
    return histograms[column][2 * bin + label];
  }

  /** The dies of both classes in a bin. */
  public long of(int column, int bin) {
    return of(column, bin, Label.GOOD) + of(column, bin, Label.DEFECTIVE);
  }

  public long meeting(BinCondition condition, int label) {
    return IntStream.range(0, histograms[condition.column()].length / 2)
        .filter(condition::holds)
        .mapToLong(bin -> of(condition.column(), bin, label))
        .sum();
  }

  long withValue(int column, int label) {
    return meeting(new BinCondition(column, 1, BinEdges.BINS, true), label);
  }

  public long dies(int label) {
    return of(0, 0, label) + withValue(0, label);
  }
}
