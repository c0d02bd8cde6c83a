package dev.waferscreen.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CovarianceTest {

  /** Ten dies lie on a falling line, and two more each lack one of the tests. */
  private static Covariance withMissingValues() {
    List<double[]> rows =
        new ArrayList<>(List.of(new double[] {50, Double.NaN}, new double[] {Double.NaN, 7}));
    IntStream.range(0, 10).forEach(die -> rows.add(new double[] {die, -2 * die}));
    return Covariance.of(rows, 2);
  }

  @Test
  void aMeanIsTakenOverAllDiesThatHaveTheTest() {
    assertThat(withMissingValues().means()).containsExactly(95.0 / 11, -83.0 / 11);
  }

  @Test
  void aCorrelationIsTakenOverTheDiesThatHaveBothTests() {
    double[][] matrix = withMissingValues().matrix();

    assertThat(matrix[0][1] / Math.sqrt(matrix[0][0] * matrix[1][1])).isCloseTo(-1, within(1e-12));
  }
}
