package dev.waferscreen.internal.learn.method;

import java.util.function.IntToLongFunction;

/** The bins {@code [from, to)} of a histogram, and the training dies of each class in them. */
public record BestBinRange(int from, int to, long defective, long good) {
  /**
   * Finds the range with the largest n_diff (defective less good dies) by Kadane's algorithm. Only
   * a range whose last bin has a defective die counts.
   */
  public static BestBinRange of(
      int first, int end, IntToLongFunction defective, IntToLongFunction good) {
    BestBinRange best = new BestBinRange(first, first + 1, 0, good.applyAsLong(first));
    long most = Long.MIN_VALUE;
    int from = first;
    long hits = 0;
    long misses = 0;
    for (int bin = first; bin < end; bin++) {
      if (hits <= misses) {
        from = bin;
        hits = 0;
        misses = 0;
      }
      hits += defective.applyAsLong(bin);
      misses += good.applyAsLong(bin);
      if (defective.applyAsLong(bin) > 0 && hits - misses > most) {
        most = hits - misses;
        best = new BestBinRange(from, bin + 1, hits, misses);
      }
    }
    return best;
  }
}
