package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The rule {@code distance}: the {@link Mahalanobis} distance over the tests that a die has. Its
 * cube root is nearly normal (Wilson and Hilferty), and the score is that in sigmas.
 *
 * @param usual the median of that score in the lot, and its sigma upwards
 */
record DistanceRule(List<SquaredTerm> terms, double usual, double sigma) implements ManyTests {
  static final int MOST_TESTS = 512;

  /** Its sigma is fitted to a sample, and may be too small by this factor. */
  private static final double STRETCH = 1.2;

  /** Takes a sample by test, and the tests of the group. */
  static DistanceRule of(double[][] sample, int[] tests) {
    int dies = sample[0].length;
    List<double[]> rows = List.of(RealArrays.rows(sample, tests));
    rows.forEach(DistanceRule::clip);
    Covariance covariance = Covariance.of(rows, tests.length).shrunk();
    List<SquaredTerm> terms =
        Mahalanobis.terms(List.of(covariance)).stream()
            .map(
                term ->
                    new SquaredTerm(
                        IntStream.of(term.axes()).map(at -> tests[at]).toArray(),
                        0,
                        term.squares()))
            .toList();
    double[] scores =
        Sorting.finite(
            new DistanceRule(terms, 0, 1).score(test -> sample[test], dies).scores(),
            IntStream.range(0, dies).toArray());
    if (scores.length == 0) {
      return new DistanceRule(terms, 0, 1);
    }
    double usual = Sorting.quantile(scores, 0.5);
    // The 90th percentile of a normal distribution is 1.28 sigmas up.
    return new DistanceRule(
        terms, usual, Math.max(1, (Sorting.quantile(scores, 0.9) - usual) / 1.28));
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
    for (SquaredTerm term : terms) {
      double[] squares = term.values(values, dies);
      for (int die = 0; die < dies; die++) {
        double square = squares[die];
        if (!Double.isNaN(square)) {
          sums[die] += square;
          counts[die]++;
        }
        if (square > largest[die]) {
          largest[die] = square;
          leading[die] = strongest(term, values, die);
        }
      }
    }
    Arrays.setAll(sums, die -> (normal(sums[die], counts[die]) - usual) / sigma);
    return new Scored(sums, leading);
  }

  /** The test that pulls a term most. */
  private static int strongest(SquaredTerm term, IntFunction<double[]> values, int die) {
    IntToDoubleFunction pull = i -> term.pull(i, values.apply(term.axes()[i])[die]);
    int most = 0;
    for (int i = 1; i < term.axes().length; i++) {
      most = pull.applyAsDouble(i) > pull.applyAsDouble(most) ? i : most;
    }
    return term.axes()[most];
  }

  private static double normal(double squares, int count) {
    double variance = 2.0 / (9 * count);
    return (StrictMath.cbrt(squares / count) - 1 + variance) / Math.sqrt(variance);
  }
}
