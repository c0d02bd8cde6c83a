package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;

/**
 * Fits the weights of a {@link KernelSum} by kernel ridge regression, with the kernel 1 / (1 +
 * distance). Dies are points as {@link KernelSum#locate} gives them.
 */
final class KernelRidge {
  private static final double RIDGE = 0.03;

  /** Keeps the equations solvable where two reference dies are alike. */
  private static final double JITTER = 1e-5;

  private final double[][] references;
  private final double[][] byDirection;

  KernelRidge(double[][] references) {
    this.references = references;
    byDirection = byDirection(references);
  }

  /** Transposes points, without their last entry, which is no direction. */
  static double[][] byDirection(double[][] points) {
    double[][] columns = DoubleArrays.rows(points, IntStream.range(0, points.length).toArray());
    return Arrays.copyOf(columns, columns.length - 1);
  }

  /** The weights for a target on each reference die. */
  double[] weights(double[] targets) {
    double[][] matrix = new double[references.length][];
    for (int die = 0; die < matrix.length; die++) {
      matrix[die] = kernel(references[die]);
      matrix[die][die] += RIDGE;
    }
    return solve(matrix, targets);
  }

  /**
   * The weights for targets on any number of dies (Nyström's method). The model stays as small, but
   * learns from dies that it does not keep.
   */
  double[] weights(double[][] dies, double[] targets) {
    int size = references.length;
    double[][] matrix = new double[size][];
    for (int die = 0; die < size; die++) {
      matrix[die] = DoubleStream.of(kernel(references[die])).map(value -> RIDGE * value).toArray();
      matrix[die][die] += JITTER;
    }
    double[] sums = new double[size];
    double[][] rows = new double[4][];
    for (int first = 0; first < dies.length; first += rows.length) {
      Arrays.fill(rows, new double[size]);
      for (int die = first; die < Math.min(dies.length, first + rows.length); die++) {
        rows[die - first] = kernel(dies[die]);
        DoubleArrays.addMultiple(sums, targets[die], rows[die - first]);
      }
      for (int i = 0; i < size; i++) {
        addProducts(matrix[i], i, rows[0], rows[1], rows[2], rows[3]);
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j][i] = matrix[i][j];
      }
    }
    return solve(matrix, sums);
  }

  /** Adds four dies at a time to a row of the lower triangle, since memory is the bottleneck. */
  private static void addProducts(
      double[] sums, int row, double[] a, double[] b, double[] c, double[] d) {
    double ofA = a[row];
    double ofB = b[row];
    double ofC = c[row];
    double ofD = d[row];
    for (int i = 0; i <= row; i++) {
      sums[i] += ofA * a[i] + ofB * b[i] + ofC * c[i] + ofD * d[i];
    }
  }

  /** The kernel between a die and each reference. */
  private double[] kernel(double[] die) {
    double[] row = KernelSum.squaredDistances(byDirection, die);
    for (int i = 0; i < row.length; i++) {
      row[i] = 1 / (1 + Math.sqrt(row[i]));
    }
    return row;
  }

  private static double[] solve(double[][] matrix, double[] sums) {
    DecompositionSolver solver =
        new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false)).getSolver();
    return CombinedTestFitter.rounded(solver.solve(new ArrayRealVector(sums, false)).toArray());
  }
}
