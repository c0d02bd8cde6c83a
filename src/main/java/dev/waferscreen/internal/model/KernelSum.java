package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * How much nearer a die is to defective reference dies than to good ones, in the spirit of the
 * paper's Qmax: the sum over the references of weight / (1 + distance), less the {@code usual}
 * value of a good die. Distances are taken along the given directions.
 *
 * @param dies the coordinates of the reference dies, by direction and die
 */
public record KernelSum(
    String name,
    List<StandardizedTest> axes,
    List<Direction> directions,
    double[][] dies,
    double[] weights,
    double usual)
    implements CombinedTest.OnAxes {

  /** No soft-clipped value is farther from 0 than this. */
  public static final double SOFT_CLIP = 3;

  /** A die has no value if the directions that it lacks hold this share of the variance. */
  public static final double MOST_LACKING = 0.25;

  /** The number of points at which {@link #contributions} takes the gradient. */
  private static final int INTEGRATION_POINTS = 8;

  /**
   * A linear combination of the soft-clipped values of some axes, which are given by index. Among
   * the good dies it has the mean 0 and this variance.
   */
  public record Direction(int[] axes, double offset, double[] slopes, double variance)
      implements Serializable {
    /** NaN where one of its tests is missing. */
    public double of(double[] clipped) {
      double sum = offset;
      for (int i = 0; i < axes.length; i++) {
        sum += slopes[i] * clipped[axes[i]];
      }
      return sum;
    }
  }

  /** z / sqrt(1 + (z / 3)^2), so that one test alone cannot put a die far from all others. */
  public static double[] softClipped(double[] scaled) {
    double[] clipped = new double[scaled.length];
    for (int i = 0; i < clipped.length; i++) {
      clipped[i] = scaled[i] / Math.sqrt(1 + scaled[i] * scaled[i] / (SOFT_CLIP * SOFT_CLIP));
    }
    return clipped;
  }

  @Override
  public double value(double[] values) {
    return ofSoftClipped(softClipped(scaled(values)));
  }

  public double ofSoftClipped(double[] clipped) {
    double[] point = new double[directions.size() + 1];
    if (!locate(directions, clipped, point)) {
      return Double.NaN;
    }
    double[] terms = squaredDistances(dies, point);
    for (int die = 0; die < terms.length; die++) {
      terms[die] = weights[die] / (1 + Math.sqrt(terms[die]));
    }
    double sum = 0;
    for (double term : terms) {
      sum += term;
    }
    return sum - usual;
  }

  /**
   * Fills {@code point} with a die's coordinate in each direction, and last with the variance of
   * the directions that it lacks. In those it is as far from each reference as the average good
   * die, so a missing value brings it no nearer to any.
   *
   * @return whether the die has enough directions to get a value
   */
  public static boolean locate(List<Direction> directions, double[] clipped, double[] point) {
    double all = 0;
    double lacking = 0;
    for (int i = 0; i < directions.size(); i++) {
      Direction direction = directions.get(i);
      double coordinate = direction.of(clipped);
      point[i] = Double.isNaN(coordinate) ? 0 : coordinate;
      lacking += Double.isNaN(coordinate) ? direction.variance : 0;
      all += direction.variance;
    }
    point[directions.size()] = lacking;
    return lacking < MOST_LACKING * all;
  }

  /** The squared distances from some dies, given by direction, to a located one. */
  public static double[] squaredDistances(double[][] dies, double[] point) {
    double[] squares = new double[dies[0].length];
    Arrays.fill(squares, point[dies.length]);
    int next = 0;
    for (; next + 1 < dies.length; next += 2) {
      add(squares, dies[next], point[next], dies[next + 1], point[next + 1]);
    }
    for (int die = 0; next < dies.length && die < squares.length; die++) {
      squares[die] += (dies[next][die] - point[next]) * (dies[next][die] - point[next]);
    }
    return squares;
  }

  private static void add(
      double[] squares, double[] first, double atFirst, double[] second, double atSecond) {
    for (int die = 0; die < squares.length; die++) {
      double a = first[die] - atFirst;
      double b = second[die] - atSecond;
      squares[die] += a * a + b * b;
    }
  }

  /** The gradient of the value at a located die. */
  public static double[] gradient(double[][] dies, double[] weights, double[] point) {
    double[] pulls = squaredDistances(dies, point);
    for (int die = 0; die < pulls.length; die++) {
      double distance = Math.sqrt(pulls[die]);
      pulls[die] = distance == 0 ? 0 : weights[die] / (distance * (1 + distance) * (1 + distance));
    }
    double[] slopes = new double[dies.length];
    for (int i = 0; i < slopes.length; i++) {
      double sum = 0;
      for (int die = 0; die < pulls.length; die++) {
        sum += pulls[die] * (dies[i][die] - point[i]);
      }
      slopes[i] = sum;
    }
    return slopes;
  }

  /**
   * Integrated gradients: each test's distance from the good median, times the mean gradient on the
   * way there. The value may rise anywhere on that way, so the gradient at one point would not do.
   */
  @Override
  public double[] contributions(double[] values) {
    double[] clipped = softClipped(scaled(values));
    double[] contributions = new double[axes.size()];
    for (int piece = 0; piece < INTEGRATION_POINTS; piece++) {
      double along = (piece + 0.5) / INTEGRATION_POINTS;
      double[] point = new double[directions.size() + 1];
      if (locate(
          directions, DoubleStream.of(clipped).map(value -> along * value).toArray(), point)) {
        double[] slopes = gradient(dies, weights, point);
        for (int i = 0; i < slopes.length; i++) {
          Direction direction = directions.get(i);
          for (int k = 0; k < direction.axes.length && !Double.isNaN(direction.of(clipped)); k++) {
            contributions[direction.axes[k]] +=
                slopes[i] * direction.slopes[k] * clipped[direction.axes[k]] / INTEGRATION_POINTS;
          }
        }
      }
    }
    return contributions;
  }
}
