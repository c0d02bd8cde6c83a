package dev.waferscreen.internal.model;

import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A k-nearest-neighbours score: (g / (g + d) - usual) times the share of the tests that the die
 * has. Here g and d are the roots of its summed squared distances to the {@code nearest} good and
 * defective dies. Only saved models of version 2 hold one; new models have a {@link KernelSum}.
 *
 * @param good the scaled values of the reference dies, by axis and die
 */
public record NearestDies(
    String name,
    List<StandardizedTest> axes,
    double[][] good,
    double[][] defective,
    int nearest,
    double usual)
    implements CombinedTest.OnAxes {
  /** Keeps the ratio defined for a die that is on top of both classes. */
  public static final double EPSILON = 1e-9;

  @Override
  public double value(double[] values) {
    double[] scaled = scaled(values);
    int present = DoubleArrays.countFinite(scaled);
    if (present == 0) {
      return Double.NaN;
    }
    double toGood = distance(good, scaled);
    return (toGood / (toGood + distance(defective, scaled)) - usual) * present / axes.size();
  }

  private double distance(double[][] dies, double[] scaled) {
    double[] least = new double[nearest];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (double square : squares(dies, scaled)) {
      int rank = nearest - 1;
      if (square < least[rank]) {
        for (; rank > 0 && square < least[rank - 1]; rank--) {
          least[rank] = least[rank - 1];
        }
        least[rank] = square;
      }
    }
    double sum = 0;
    for (double square : least) {
      sum += square;
    }
    return Math.sqrt(sum + EPSILON);
  }

  private static double[] squares(double[][] dies, double[] scaled) {
    double[] squares = new double[dies[0].length];
    for (int axis = 0; axis < dies.length; axis++) {
      if (!Double.isNaN(scaled[axis])) {
        addSquares(squares, dies[axis], scaled[axis]);
      }
    }
    return squares;
  }

  private static void addSquares(double[] squares, double[] others, double value) {
    for (int die = 0; die < squares.length; die++) {
      squares[die] += (others[die] - value) * (others[die] - value);
    }
  }

  /** By how much a test is nearer to the nearest defective die than to the nearest good one. */
  @Override
  public double[] contributions(double[] values) {
    double[] scaled = scaled(values);
    double[] contributions = new double[axes.size()];
    if (contributions.length > 0) {
      int toGood = lowest(squares(good, scaled));
      int toDefective = lowest(squares(defective, scaled));
      for (int i = 0; i < contributions.length; i++) {
        double fromGood = Math.pow(good[i][toGood] - scaled[i], 2);
        double fromDefective = Math.pow(defective[i][toDefective] - scaled[i], 2);
        contributions[i] = Double.isNaN(scaled[i]) ? 0 : fromGood - fromDefective;
      }
    }
    return contributions;
  }

  private static int lowest(double[] squares) {
    return IntStream.range(0, squares.length)
        .reduce((a, b) -> squares[b] < squares[a] ? b : a)
        .orElseThrow();
  }
}
