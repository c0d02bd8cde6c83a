package dev.waferscreen.internal.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One test, predicted from a few others that are added one by one. With each test predicted from
 * earlier ones, the squared residuals add up to a Mahalanobis distance of which any part can be
 * left out.
 */
public final class Regression {
  /** No prediction counts as explaining all but this share of a variance. */
  private static final double UNEXPLAINED = 1e-4;

  private final Covariance covariance;
  private final int target;
  private final List<Integer> predictors = new ArrayList<>();

  /** The columns of the Cholesky factor that belong to the predictors. */
  private final List<double[]> factors = new ArrayList<>();

  /**
   * What the predictors leave of each earlier test's variance, and of its covariance with the
   * target.
   */
  private final double[] variances;

  private final double[] shared;

  public Regression(Covariance covariance, int target) {
    this.covariance = covariance;
    this.target = target;
    variances = new double[target + 1];
    Arrays.setAll(variances, test -> covariance.matrix()[test][test]);
    shared = Arrays.copyOf(covariance.matrix()[target], target + 1);
  }

  /**
   * The same regression in several classes of dies, on the earlier tests that explain more than
   * chance.
   */
  public static List<Regression> select(List<Covariance> classes, int target, int most) {
    List<Regression> all = classes.stream().map(one -> new Regression(one, target)).toList();
    for (int added = 0; added < most; added++) {
      int best = -1;
      double highest = 2 * StrictMath.log(target + 1.0) + 2;
      for (int test = 0; test < target; test++) {
        double gain = 0;
        for (Regression one : all) {
          gain += one.gain(test);
        }
        if (gain > highest) {
          highest = gain;
          best = test;
        }
      }
      if (best < 0) {
        break;
      }
      for (Regression one : all) {
        one.add(best);
      }
    }
    return all;
  }

  /**
   * On the scale of a chi-square. It is NaN for a test that adds nothing, or that gaps make
   * inconsistent.
   */
  private double gain(int test) {
    double explained = shared[test] * shared[test] / (variances[test] * variances[target]);
    return isSpent(test) || explained >= 1 ? Double.NaN : covariance.dies() * explained;
  }

  private boolean isSpent(int test) {
    return variances[test] <= UNEXPLAINED * covariance.matrix()[test][test];
  }

  public void add(int predictor) {
    double root = Math.sqrt(variances[predictor]);
    double[] factor = Arrays.copyOf(covariance.matrix()[predictor], target + 1);
    for (double[] earlier : factors) {
      Arrays.setAll(factor, test -> factor[test] - earlier[test] * earlier[predictor]);
    }
    Arrays.setAll(factor, test -> factor[test] / root);
    Arrays.setAll(variances, test -> variances[test] - factor[test] * factor[test]);
    Arrays.setAll(shared, test -> shared[test] - factor[test] * factor[target]);
    factors.add(factor);
    predictors.add(predictor);
  }

  /** The predictors, and last the target. */
  public int[] tests() {
    return IntStream.concat(predictors.stream().mapToInt(Integer::intValue), IntStream.of(target))
        .toArray();
  }

  /** The variance of the residual. */
  public double variance() {
    return Math.max(variances[target], UNEXPLAINED * covariance.matrix()[target][target]);
  }

  /**
   * By {@link #tests}, the linear form that gives the residual in its own sigmas, but for its mean.
   */
  public double[] slopes() {
    int count = predictors.size();
    double[] slopes = new double[count + 1];
    slopes[count] = 1 / Math.sqrt(variance());
    int[] tests = tests();
    for (int i = count - 1; i >= 0; i--) {
      double[] factor = factors.get(i);
      for (int later = i + 1; later <= count; later++) {
        slopes[i] -= slopes[later] * factor[tests[later]] / factor[tests[i]];
      }
    }
    return slopes;
  }

  /** The mean of that form over some dies. */
  public double mean(Covariance dies) {
    int[] tests = tests();
    double[] slopes = slopes();
    return IntStream.range(0, tests.length)
        .mapToDouble(i -> slopes[i] * dies.means()[tests[i]])
        .sum();
  }

  /** The squared residual about its mean over some dies, times a weight. */
  public SquaredTerm.Square square(double weight, Covariance dies) {
    return new SquaredTerm.Square(weight, -mean(dies), slopes());
  }

  /** The mean square of the residual, were it taken of other dies. */
  public double meanSquare(Covariance dies) {
    int[] tests = tests();
    double[] slopes = slopes();
    double shift = mean(dies) - mean(covariance);
    double sum = shift * shift;
    for (int i = 0; i < tests.length; i++) {
      for (int j = 0; j < tests.length; j++) {
        sum += slopes[i] * slopes[j] * dies.matrix()[tests[i]][tests[j]];
      }
    }
    return sum;
  }
}
