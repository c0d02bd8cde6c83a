package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * The means and covariances of some tests, by pairwise deletion: the correlation of two tests is
 * taken over the dies that have both, so that missing values neither weaken it nor push it past 1.
 */
public record Covariance(int dies, double[] means, double[][] matrix) {
  /** Tests that fewer dies have in common count as unrelated. */
  private static final int FEWEST = 10;

  /** Takes a row for each die, with NaN for a missing value. */
  public static Covariance of(List<double[]> rows, int tests) {
    double[] means = new double[tests];
    long[][] present = new long[tests][rows.size() / Long.SIZE + 1];
    for (int die = 0; die < rows.size(); die++) {
      double[] row = rows.get(die);
      for (int test = 0; test < tests; test++) {
        if (!Double.isNaN(row[test])) {
          means[test] += row[test];
          present[test][die / Long.SIZE] |= 1L << (die % Long.SIZE);
        }
      }
    }
    int[] counts =
        Stream.of(present).mapToInt(own -> Math.max(1, diesWithBoth(own, own))).toArray();
    Arrays.setAll(means, test -> means[test] / counts[test]);
    double[][] products = new double[tests][tests];
    // [a][b] sums test b over the dies that lack test a. Taking it off leaves the dies with both.
    double[][] sumsWithout = new double[tests][tests];
    double[][] squaresWithout = new double[tests][tests];
    for (int first = 0; first < rows.size(); first += 4) {
      double[][] centred = new double[4][tests];
      for (int i = 0; i < Math.min(4, rows.size() - first); i++) {
        double[] row = rows.get(first + i);
        for (int test = 0; test < tests; test++) {
          centred[i][test] = Double.isNaN(row[test]) ? 0 : row[test] - means[test];
        }
        for (int test = 0; test < tests; test++) {
          if (Double.isNaN(row[test])) {
            DoubleArrays.addMultiple(sumsWithout[test], 1, centred[i]);
            DoubleArrays.addSquares(squaresWithout[test], 1, centred[i]);
          }
        }
      }
      for (int test = 0; test < tests; test++) {
        addProducts(products[test], centred[0], centred[1], centred[2], centred[3], test);
      }
    }
    double[] sigmas = new double[tests];
    Arrays.setAll(sigmas, test -> Math.sqrt(products[test][test] / counts[test]));
    double[][] matrix = new double[tests][tests];
    for (int i = 0; i < tests; i++) {
      for (int j = 0; j <= i; j++) {
        int dies = diesWithBoth(present[i], present[j]);
        double first =
            products[i][i] - squaresWithout[j][i] - sumsWithout[j][i] * sumsWithout[j][i] / dies;
        double second =
            products[j][j] - squaresWithout[i][j] - sumsWithout[i][j] * sumsWithout[i][j] / dies;
        double correlation =
            (products[i][j] - sumsWithout[j][i] * sumsWithout[i][j] / dies)
                / Math.sqrt(first * second);
        boolean known = dies >= Math.min(FEWEST, rows.size()) && first > 0 && second > 0;
        double bounded = known ? Math.max(-1, Math.min(1, correlation)) : 0;
        matrix[i][j] = sigmas[i] * sigmas[j] * (i == j ? 1 : bounded);
        matrix[j][i] = matrix[i][j];
      }
    }
    return new Covariance(rows.size(), means, matrix);
  }

  /** Adds four dies at a time, since the sums of many tests do not fit into the cache of a core. */
  private static void addProducts(
      double[] sums, double[] a, double[] b, double[] c, double[] d, int test) {
    double ofA = a[test];
    double ofB = b[test];
    double ofC = c[test];
    double ofD = d[test];
    for (int other = 0; other <= test; other++) {
      sums[other] = sums[other] + ofA * a[other] + ofB * b[other] + ofC * c[other] + ofD * d[other];
    }
  }

  private static int diesWithBoth(long[] one, long[] other) {
    int dies = 0;
    for (int word = 0; word < one.length; word++) {
      dies += Long.bitCount(one[word] & other[word]);
    }
    return dies;
  }

  /** These means with the matrix {@code (1 - share) * this + share * other}. */
  public Covariance towards(Covariance other, double share) {
    double[][] mixed = new double[matrix.length][matrix.length];
    for (int i = 0; i < mixed.length; i++) {
      for (int j = 0; j < mixed.length; j++) {
        mixed[i][j] = (1 - share) * matrix[i][j] + share * other.matrix[i][j];
      }
    }
    return new Covariance(dies, means, mixed);
  }

  /**
   * Adds a ridge, so that a nearly exact relation does not count without bound. It is larger with
   * fewer dies, and meant for tests in units of their sigma.
   */
  public Covariance shrunk() {
    return plus(test -> 0.002 + 1.0 / Math.max(1, dies));
  }

  /** Adds to each test's variance. */
  public Covariance plus(IntToDoubleFunction variance) {
    double[][] wider = Stream.of(matrix).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < wider.length; i++) {
      wider[i][i] += variance.applyAsDouble(i);
    }
    return new Covariance(dies, means, wider);
  }
}
