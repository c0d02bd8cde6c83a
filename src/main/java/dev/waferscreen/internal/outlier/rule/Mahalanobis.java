package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Regression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The Mahalanobis distance, as the joint method has it: the summed squares of each test's residual
 * against a few earlier ones, over the tests that a die has. Its cube root is nearly normal (Wilson
 * and Hilferty), and the score is that in sigmas.
 *
 * @param usual the median of that score in the lot, and its sigma upwards
 */
record Mahalanobis(List<Residual> residuals, double usual, double sigma) implements ManyTests {
  static final int MOST_TESTS = 512;
  private static final int PREDICTORS = 8;

  /** Its sigma is fitted to a sample, and may be too small by this factor. */
  private static final double STRETCH = 1.2;

  /** A linear form on some tests, of which the last is predicted. */
  record Residual(int[] tests, double[] slopes, double mean) {
    /** The test that pulls it most. */
    int farthest(IntFunction<double[]> values, int die) {
      IntToDoubleFunction pull = i -> Math.abs(slopes[i] * values.apply(tests[i])[die]);
      int most = 0;
      for (int i = 1; i < tests.length; i++) {
        most = pull.applyAsDouble(i) > pull.applyAsDouble(most) ? i : most;
      }
      return tests[most];
    }
  }

  /** Takes a sample by test, and the tests of the group. */
  static Mahalanobis of(double[][] sample, int[] tests) {
    int dies = sample[0].length;
    List<double[]> rows = List.of(RealArrays.rows(sample, tests));
    rows.forEach(Mahalanobis::clip);
    Covariance covariance = Covariance.of(rows, tests.length).shrunk();
    List<Residual> residuals = new ArrayList<>();
    for (int test = 0; test < tests.length; test++) {
      Regression one = Regression.select(List.of(covariance), test, PREDICTORS).get(0);
      residuals.add(
          new Residual(
              IntStream.of(one.tests()).map(at -> tests[at]).toArray(),
              one.slopes(),
              one.mean(covariance)));
    }
    double[] scores =
        Sorting.finite(
            new Mahalanobis(residuals, 0, 1).score(test -> sample[test], dies).scores(),
            IntStream.range(0, dies).toArray());
    if (scores.length == 0) {
      return new Mahalanobis(residuals, 0, 1);
    }
    double usual = Sorting.quantile(scores, 0.5);
    // The 90th percentile of a normal distribution is 1.28 sigmas up.
    return new Mahalanobis(
        residuals, usual, Math.max(1, (Sorting.quantile(scores, 0.9) - usual) / 1.28));
  }

  /** So that a few gross dies do not shape the covariance. */
  private static void clip(double[] row) {
    for (int test = 0; test < row.length; test++) {
      row[test] = Math.max(-Axis.CLIP, Math.min(Axis.CLIP, row[test]));
    }
  }

  @Override
  public DoubleUnaryOperator chanceOnNoise() {
    return score -> Erf.erfc(score / STRETCH / Math.sqrt(2)) / 2;
  }

  @Override
  public Scored score(IntFunction<double[]> values, int dies) {
    double[] sums = new double[dies];
    int[] counts = new int[dies];
    double[] largest = new double[dies];
    int[] leading = new int[dies];
    double[] form = new double[dies];
    for (Residual residual : residuals) {
      Arrays.fill(form, -residual.mean);
      for (int i = 0; i < residual.tests.length; i++) {
        RealArrays.addMultiple(form, residual.slopes[i], values.apply(residual.tests[i]));
      }
      for (int die = 0; die < dies; die++) {
        double square = form[die] * form[die];
        if (!Double.isNaN(square)) {
          sums[die] += square;
          counts[die]++;
        }
        if (square > largest[die]) {
          largest[die] = square;
          leading[die] = residual.farthest(values, die);
        }
      }
    }
    Arrays.setAll(sums, die -> (normal(sums[die], counts[die]) - usual) / sigma);
    return new Scored(sums, leading);
  }

  private static double normal(double squares, int count) {
    double variance = 2.0 / (9 * count);
    return (StrictMath.cbrt(squares / count) - 1 + variance) / Math.sqrt(variance);
  }
}
