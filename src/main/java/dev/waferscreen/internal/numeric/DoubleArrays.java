package dev.waferscreen.internal.numeric;

/** Loops over whole arrays, which are several times as fast as streams. */
public final class DoubleArrays {
  private DoubleArrays() {}

  public static double[] at(double[] values, int[] indexes) {
    double[] picked = new double[indexes.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indexes[i]];
    }
    return picked;
  }

  /** Transposes some of the columns. */
  public static double[][] rows(double[][] columns, int[] picked) {
    double[][] rows = new double[columns[0].length][picked.length];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < picked.length; i++) {
        rows[row][i] = columns[picked[i]][row];
      }
    }
    return rows;
  }

  public static int countFinite(double[] values) {
    int count = 0;
    for (double value : values) {
      count += Double.isFinite(value) ? 1 : 0;
    }
    return count;
  }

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
