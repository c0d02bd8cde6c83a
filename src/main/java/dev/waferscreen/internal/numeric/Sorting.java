package dev.waferscreen.internal.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A bucket sort for measurements. As most lie in a narrow range, it is several times as fast as a
 * sort by comparisons.
 */
public final class Sorting {
  /** Fewer values are sorted by comparisons alone. */
  private static final int FEW = 48;

  private Sorting() {}

  /** The finite values at some indexes, in rising order. */
  public static double[] finite(double[] values, int[] indexes) {
    return finiteOfScratch(DoubleArrays.at(values, indexes));
  }

  /** The finite values in rising order, with -0.0 as 0.0. */
  public static double[] finite(double[] values) {
    return finiteOfScratch(values.clone());
  }

  /** The same of an array that it may overwrite. */
  static double[] finiteOfScratch(double[] values) {
    int count = 0;
    for (double value : values) {
      values[count] = value + 0.0;
      count += Double.isFinite(value) ? 1 : 0;
    }
    return sorted(values, count);
  }

  private static double[] sorted(double[] values, int count) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; count >= FEW && i < 16; i++) {
      low = Math.min(low, values[i * (count / 16)]);
      high = Math.max(high, values[i * (count / 16)]);
    }
    // Twice the range of those 16 holds nearly all, and the outer buckets take the rest.
    double from = low - (high - low) / 2;
    double scale = count / (high - low);
    if (!(scale > 0 && Double.isFinite(scale))) {
      double[] sorted = Arrays.copyOf(values, count);
      Arrays.sort(sorted);
      return sorted;
    }
    int[] buckets = new int[count];
    int[] starts = new int[2 * count + 1];
    for (int i = 0; i < count; i++) {
      buckets[i] = Math.max(0, Math.min(2 * count - 1, (int) ((values[i] - from) * scale)));
      starts[buckets[i] + 1]++;
    }
    int fullest = 0;
    for (int bucket = 1; bucket < starts.length; bucket++) {
      fullest = Math.max(fullest, starts[bucket]);
      starts[bucket] += starts[bucket - 1];
    }
    double[] sorted = new double[count];
    for (int i = 0; i < count; i++) {
      sorted[starts[buckets[i]]++] = values[i];
    }
    for (int bucket = 0, start = 0;
        fullest >= FEW && bucket < 2 * count;
        start = starts[bucket++]) {
      if (starts[bucket] - start >= FEW) {
        Arrays.sort(sorted, start, starts[bucket]);
      }
    }
    insertionSort(sorted);
    return sorted;
  }

  private static void insertionSort(double[] nearlySorted) {
    for (int i = 1; i < nearlySorted.length; i++) {
      double value = nearlySorted[i];
      int index = i;
      for (; index > 0 && nearlySorted[index - 1] > value; index--) {
        nearlySorted[index] = nearlySorted[index - 1];
      }
      nearlySorted[index] = value;
    }
  }

  /** The indexes of the largest values, in falling order. In a tie the earlier comes first. */
  public static IntStream largest(double[] values, int count) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> -values[index]))
        .limit(count)
        .mapToInt(Integer::intValue);
  }

  /** Interpolates between the two values around it, as R and NumPy do by default. */
  public static double quantile(double[] sorted, double share) {
    double index = share * (sorted.length - 1);
    int below = (int) index;
    return index == below
        ? sorted[below]
        : sorted[below] + (index - below) * (sorted[below + 1] - sorted[below]);
  }
}
