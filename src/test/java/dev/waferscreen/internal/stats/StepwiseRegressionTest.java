package dev.waferscreen.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class StepwiseRegressionTest {

  /** Forty dies with five tests, each of which follows the one before it. */
  private static double[][] rows(long seed) {
    Random random = new Random(seed);
    double[][] rows = new double[40][5];
    for (double[] row : rows) {
      Arrays.setAll(row, test -> random.nextGaussian() + (test == 0 ? 3 : row[test - 1]));
    }
    return rows;
  }

  private static StepwiseRegression onAllEarlierTests(Covariance covariance, int test) {
    StepwiseRegression regression = new StepwiseRegression(covariance, test);
    IntStream.range(0, test).forEach(regression::add);
    return regression;
  }

  @Property(seed = "1", tries = 10)
  void aResidualHasAVarianceOfOne(@ForAll long seed) {
    Covariance covariance = Covariance.of(List.of(rows(seed)), 5);

    for (int test = 0; test < 5; test++) {
      assertThat(onAllEarlierTests(covariance, test).meanSquare(covariance))
          .isCloseTo(1, within(1e-9));
    }
  }

  @Property(seed = "1", tries = 10)
  void squaredResidualsAddUpToTheMahalanobisDistance(@ForAll long seed) {
    double[][] rows = rows(seed);
    Covariance covariance = Covariance.of(List.of(rows), 5);
    double sum = 0;
    for (int test = 0; test < 5; test++) {
      StepwiseRegression regression = onAllEarlierTests(covariance, test);
      double[] slopes = regression.slopes();
      sum +=
          Math.pow(
              IntStream.rangeClosed(0, test).mapToDouble(i -> slopes[i] * rows[0][i]).sum()
                  - regression.mean(covariance),
              2);
    }

    RealMatrix theirs =
        new org.apache.commons.math3.stat.correlation.Covariance(rows, false).getCovarianceMatrix();
    RealVector away =
        MatrixUtils.createRealVector(rows[0])
            .subtract(MatrixUtils.createRealVector(covariance.means()));
    assertThat(sum)
        .isCloseTo(away.dotProduct(MatrixUtils.inverse(theirs).operate(away)), within(1e-8));
  }

  @Test
  void takesOnlyThePredictorsThatExplainSomething() {
    double[][] matrix = {{1, 0, 0.01}, {0, 1, 0.8}, {0.01, 0.8, 1}};
    StepwiseRegression regression =
        StepwiseRegression.select(List.of(new Covariance(100, new double[3], matrix)), 2, 2).get(0);

    assertThat(regression.tests()).containsExactly(1, 2);
    assertThat(regression.slopes())
        .containsExactly(new double[] {-0.8 / 0.6, 1 / 0.6}, within(1e-12));
  }
}
