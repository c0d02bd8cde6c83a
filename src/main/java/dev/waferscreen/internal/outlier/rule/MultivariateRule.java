package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A rule that gives each die one score from many tests at once. It sees each test in sigmas from
 * the median of its mode, with NaN for a missing value.
 */
interface MultivariateRule extends Rule.Scoring {
  /** Each die's score in sigmas, or NaN, and the test that adds most to it. */
  record Scored(double[] scores, int[] leading) {}

  /** The rule as it was fitted to one set of tests. */
  interface Fit {
    Scored score(IntFunction<double[]> byTest, int dies);

    /** The chance that a die of normal noise reaches a score, allowing for the fit's errors. */
    DoubleUnaryOperator chanceOnNoise();
  }

  /** Changes a test's scale before the fit. The dies of the sample are the {@code drawn} ones. */
  default double[] transform(double[] sigmas, int[] drawn) {
    return sigmas;
  }

  /** One fit for each of the {@link #sets} of tests in {@code sample[test][die]}. */
  Stream<Fit> fit(double[][] sample, OutlierSettings settings);

  /**
   * Cuts the tests that at least a {@code share} of the dies have into even sets of at most {@code
   * size} neighbouring tests. A single test gives no set, and is left to PAT.
   */
  static Stream<int[]> sets(double[][] sample, double share, int size) {
    int[] tests =
        IntStream.range(0, sample.length)
            .filter(test -> DoubleArrays.countFinite(sample[test]) >= share * sample[test].length)
            .toArray();
    int all = tests.length;
    int sets = all < 2 ? 0 : (all + size - 1) / size;
    return IntStream.range(0, sets)
        .mapToObj(set -> Arrays.copyOfRange(tests, set * all / sets, (set + 1) * all / sets));
  }
}
