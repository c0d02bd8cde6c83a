package dev.waferscreen.internal.numeric;

/** Loops over whole arrays, which the compiler turns into vector instructions. */
public final class RealArrays {
  private RealArrays() {}

  public static void addMultiple(double[] sums, double factor, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  public static void addSquares(double[] sums, double factor, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * (values[i] * values[i]);
    }
  }

  /** Leaves the lower of each pair in the first array, and the higher in the second. */
  public static void order(double[] lower, double[] higher) {
    for (int i = 0; i < lower.length; i++) {
      double one = lower[i];
      double other = higher[i];
      lower[i] = Math.min(one, other);
      higher[i] = Math.max(one, other);
    }
  }
}
