package dev.waferscreen.internal.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Predicts one test from a few earlier ones by forward stepwise regression, through a partial
 * Cholesky factor of their covariance. If each test is predicted from all earlier ones, the squared
 * residuals add up to the {@link Mahalanobis} distance.
 */
public final class StepwiseRegression {
  /** This share of a variance always counts as unexplained, so no residual has a sigma of 0. */
  private static final double UNEXPLAINED = 1e-4;

  private final Covariance covariance;
  private final int target;
  private final List<Integer> predictors = new ArrayList<>();

  /** The columns of the Cholesky factor that belong to the predictors. */
  private final List<double[]> factors = new ArrayList<>();

  /** What the predictors leave unexplained of each earlier test's variance. */
  private final double[] variances;

  /** The same of its covariance with the target. */
  private final double[] covariances;

  StepwiseRegression(Covariance covariance, int target) {
    this.covariance = covariance;
    this.target = target;
    variances = new double[target + 1];
    Arrays.setAll(variances, test -> covariance.matrix()[test][test]);
    covariances = Arrays.copyOf(covariance.matrix()[target], target + 1);
  }

  /**
   * One regression for each class of dies, all on the same predictors. Each predictor must gain
   * more than the best of the earlier tests would by chance.
   */
  public static List<StepwiseRegression> select(List<Covariance> classes, int target, int most) {
    List<StepwiseRegression> all =
        classes.stream().map(ofClass -> new StepwiseRegression(ofClass, target)).toList();
    for (int added = 0; added < most; added++) {
      int best = -1;
      double highest = 2 * StrictMath.log(target + 1.0) + 2;
      for (int test = 0; test < target; test++) {
        double gain = 0;
        for (StepwiseRegression ofClass : all) {
          gain += ofClass.gain(test);
        }
        if (gain > highest) {
          highest = gain;
          best = test;
        }
      }
      if (best < 0) {
        break;
      }
      for (StepwiseRegression ofClass : all) {
        ofClass.add(best);
      }
    }
    return all;
  }

  /** A chi-square; NaN for a test that adds nothing, or that missing values make inconsistent. */
  private double gain(int test) {
    double explained =
        covariances[test] * covariances[test] / (variances[test] * variances[target]);
    boolean spent = variances[test] <= UNEXPLAINED * covariance.matrix()[test][test];
    return spent || explained >= 1 ? Double.NaN : covariance.dies() * explained;
  }

  void add(int predictor) {
    double root = Math.sqrt(variances[predictor]);
    double[] factor = Arrays.copyOf(covariance.matrix()[predictor], target + 1);
    for (double[] earlier : factors) {
      Arrays.setAll(factor, test -> factor[test] - earlier[test] * earlier[predictor]);
    }
    Arrays.setAll(factor, test -> factor[test] / root);
    Arrays.setAll(variances, test -> variances[test] - factor[test] * factor[test]);
    Arrays.setAll(covariances, test -> covariances[test] - factor[test] * factor[target]);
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

  /** The weight of each of the {@link #tests} in the residual, in units of its sigma. */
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

  /** The mean of that weighted sum over some dies. */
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
