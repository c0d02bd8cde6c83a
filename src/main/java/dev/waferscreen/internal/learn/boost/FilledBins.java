package dev.waferscreen.internal.learn.boost;

import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** The bins of one test that hold dies. A limit need only be tried in the gaps between them. */
public record FilledBins(BinEdges edges, int[] bins) {
  public static FilledBins of(BinEdges edges, IntPredicate filled) {
    return new FilledBins(edges, IntStream.range(1, edges.bins()).filter(filled).toArray());
  }

  public int size() {
    return bins.length;
  }

  /** Prefix sums: index {@code i} has the sum over the first {@code i} filled bins. */
  public long[] prefixSums(IntToLongFunction ofBin) {
    long[] sums = new long[bins.length + 1];
    for (int i = 0; i < bins.length; i++) {
      sums[i + 1] = sums[i] + ofBin.applyAsLong(bins[i]);
    }
    return sums;
  }

  /** The roundest cut after the first {@code count} filled bins. At either end it is open. */
  public int cutAfter(int count) {
    if (count == 0 || count == bins.length) {
      return count == 0 ? 1 : edges.bins();
    }
    return edges.cutBetween(bins[count - 1], bins[count]);
  }
}
