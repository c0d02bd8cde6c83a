package dev.waferscreen.internal.numeric;

import java.util.Arrays;

/**
 * Sorts measurements several times as fast as a sort by comparisons, since most lie in a narrow
 * range.
 */
public final class Sorting {
  /** Fewer values are sorted by comparisons alone. */
  private static final int FEW = 48;

  private Sorting() {}

  /** The finite values at some places, in rising order. */
  public static double[] finite(double[] values, int[] places) {
    double[] kept = new double[places.length];
    int count = 0;
    for (int place : places) {
      kept[count] = values[place] + 0.0;
      count += Double.isFinite(values[place]) ? 1 : 0;
    }
    return sorted(kept, count);
  }

  /** The finite values in rising order. */
  public static double[] finite(double[] values) {
    double[] kept = new double[values.length];
    int count = 0;
    for (double value : values) {
      kept[count] = value + 0.0;
      count += Double.isFinite(value) ? 1 : 0;
    }
    return sorted(kept, count);
  }

  /** The first so many of some finite values, in rising order. */
  static double[] sorted(double[] values, int count) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; count >= FEW && i < 16; i++) {
      low = Math.min(low, values[i * (count / 16)]);
      high = Math.max(high, values[i * (count / 16)]);
    }
    // Twice the range of those few holds nearly all, and the outer buckets take the rest.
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
    insert(sorted);
    return sorted;
  }

  private static void insert(double[] nearlySorted) {
    for (int i = 1; i < nearlySorted.length; i++) {
      double value = nearlySorted[i];
      int place = i;
      for (; place > 0 && nearlySorted[place - 1] > value; place--) {
        nearlySorted[place] = nearlySorted[place - 1];
      }
      nearlySorted[place] = value;
    }
  }

  /** Between the two values around it, as R and NumPy do by default. */
  public static double quantile(double[] sorted, double share) {
    double place = share * (sorted.length - 1);
    int below = (int) place;
    return place == below
        ? sorted[below]
        : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
  }
}
