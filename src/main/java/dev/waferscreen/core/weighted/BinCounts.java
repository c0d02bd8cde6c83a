package dev.waferscreen.core.weighted;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Counts;
import dev.waferscreen.core.Label;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The training dies of each class, by test and bin. */
final class BinCounts implements Aggregate<BinnedBlock, BinCounts> {
  private static final long serialVersionUID = 1L;

  /** By test; a bin's good dies are at twice its number, and its defective ones follow. */
  private final long[][] counts;

  BinCounts(int[] bins) {
    counts = IntStream.of(bins).mapToObj(count -> new long[2 * count]).toArray(long[][]::new);
  }

  @Override
  public void add(BinnedBlock block) {
    int[] training =
        IntStream.range(0, block.size())
            .filter(die -> block.folds[die] != BinnedBlock.TUNE)
            .toArray();
    for (int test = 0; test < counts.length; test++) {
      long[] histogram = counts[test];
      byte[] bins = block.bins[test];
      for (int die : training) {
        histogram[2 * bins[die] + block.labels[die]]++;
      }
    }
  }

  @Override
  public BinCounts merge(BinCounts other) {
    for (int test = 0; test < counts.length; test++) {
      Counts.add(counts[test], other.counts[test]);
    }
    return this;
  }

  long of(int test, int bin, int label) {
    return counts[test][2 * bin + label];
  }

  long of(int test, IntPredicate bins, int label) {
    return IntStream.range(0, counts[test].length / 2)
        .filter(bins)
        .mapToLong(bin -> of(test, bin, label))
        .sum();
  }

  long dies(int label) {
    return of(0, bin -> true, label);
  }

  double logOdds() {
    return StrictMath.log((double) dies(Label.DEFECTIVE) / dies(Label.GOOD));
  }
}
