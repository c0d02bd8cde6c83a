package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * How much nearer a die is to defective reference dies than to good ones, in the spirit of the
 * paper's Qmax: the sum of each one's weight / (1 + its distance), less what is {@code usual}.
 * Distances are taken along some directions, which the tests of good dies vary in independently.
 *
 * @param dies by direction and reference die
 */
public record KernelSum(
    String name,
    List<Axis> axes,
    List<Direction> directions,
    double[][] dies,
    double[] weights,
    double usual)
    implements CombinedTest {

  /** No scaled value is farther out than this once it is bent. */
  public static final double BEND = 3;

  /**
   * A die has no value if the directions that it lacks hold more than this share of the variance.
   */
  public static final double MOST_LACKING = 0.25;

  /** The way from the good median to a die is taken in so many parts. */
  private static final int LEGS = 8;

  /**
   * A linear form of the bent values at some places among the axes.
   *
   * @param variance among the good dies, on which its mean is 0
   */
  public record Direction(int[] axes, double offset, double[] slopes, double variance)
      implements Serializable {
    /** NaN where one of its tests is missing. */
    public double of(double[] bent) {
      double sum = offset;
      for (int i = 0; i < axes.length; i++) {
        sum += slopes[i] * bent[axes[i]];
      }
      return sum;
    }
  }

  /** Draws far values in, so that one test alone cannot make a die far from all others. */
  public static double[] bent(double[] scaled) {
    double[] bent = new double[scaled.length];
    for (int i = 0; i < bent.length; i++) {
      bent[i] = scaled[i] / Math.sqrt(1 + scaled[i] * scaled[i] / (BEND * BEND));
    }
    return bent;
  }

  @Override
  public List<String> tests() {
    return Axis.tests(axes);
  }

  @Override
  public double value(double[] values) {
    return ofBent(bent(Axis.scaled(axes, values)));
  }

  /** From the bent value on each axis. */
  public double ofBent(double[] bent) {
    double[] point = new double[directions.size() + 1];
    if (!locate(directions, bent, point)) {
      return Double.NaN;
    }
    double[] terms = squares(dies, point);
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
   * Fills in where a die lies in each direction, and last the variance of those that it lacks. In
   * those it counts as any good die would on average, and so it comes no nearer to any reference.
   *
   * @return whether it has enough directions
   */
  public static boolean locate(List<Direction> directions, double[] bent, double[] point) {
    double all = 0;
    double lacking = 0;
    for (int i = 0; i < directions.size(); i++) {
      Direction direction = directions.get(i);
      double place = direction.of(bent);
      point[i] = Double.isNaN(place) ? 0 : place;
      lacking += Double.isNaN(place) ? direction.variance : 0;
      all += direction.variance;
    }
    point[directions.size()] = lacking;
    return lacking < MOST_LACKING * all;
  }

  /** The squared distances from some dies, given by direction, to a located one. */
  public static double[] squares(double[][] dies, double[] point) {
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

  private static void add(double[] squares, double[] some, double at, double[] more, double also) {
    for (int die = 0; die < squares.length; die++) {
      double one = some[die] - at;
      double other = more[die] - also;
      squares[die] += one * one + other * other;
    }
  }

  /** How fast the value of a located die rises in each direction. */
  public static double[] slopes(double[][] dies, double[] weights, double[] point) {
    double[] pulls = squares(dies, point);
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
   * Each test's distance from the good median, times the mean slope on the way there. The value may
   * rise on any part of that way, so the slope at one point would not do.
   */
  @Override
  public double[] shares(double[] values) {
    double[] bent = bent(Axis.scaled(axes, values));
    double[] shares = new double[axes.size()];
    for (int leg = 0; leg < LEGS; leg++) {
      double along = (leg + 0.5) / LEGS;
      double[] point = new double[directions.size() + 1];
      if (locate(directions, DoubleStream.of(bent).map(value -> along * value).toArray(), point)) {
        double[] slopes = slopes(dies, weights, point);
        for (int i = 0; i < slopes.length; i++) {
          Direction direction = directions.get(i);
          for (int k = 0; k < direction.axes.length && !Double.isNaN(direction.of(bent)); k++) {
            shares[direction.axes[k]] +=
                slopes[i] * direction.slopes[k] * bent[direction.axes[k]] / LEGS;
          }
        }
      }
    }
    return shares;
  }
}
