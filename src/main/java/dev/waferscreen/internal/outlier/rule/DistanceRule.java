package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.model.StandardizedTest.CLIP;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * The {@link Mahalanobis} distance over the tests that a die has. The cube root of its square is
 * nearly normal (Wilson and Hilferty), and the score is that root in sigmas.
 */
final class DistanceRule implements MultivariateRule {
  private static final int MOST_TESTS = 512;

  /** The share of the dies that must have a test. */
  private static final double COMMON = 0.5;

  /** The sigma of the scores comes from a sample, and may be too small by this factor. */
  private static final double STRETCH = 1.2;

  /** Below this argument the logarithm goes on as a straight line, so that it stays finite. */
  private static final double LINEAR_BELOW = 0.25;

  /**
   * Puts a clearly skewed test, such as a leakage, on the logarithmic scale that makes it
   * symmetric. Its long tail would otherwise hide a broken relation among the other tests.
   */
  @Override
  public double[] transform(double[] sigmas, int[] drawn) {
    double[] sorted = Sorting.finite(sigmas, drawn);
    if (sorted.length < RobustSigma.FEWEST) {
      return sigmas;
    }
    double skew = StrictMath.log(Sorting.quantile(sorted, 0.95) / -Sorting.quantile(sorted, 0.05));
    double clear = Math.abs(skew) - 0.1 - 4 / Math.sqrt(sorted.length);
    if (!(clear > 0 && Double.isFinite(clear))) {
      return sigmas;
    }
    // This is the sigma of a lognormal test's logarithm, as the 95th percentile is 1.645 sigmas up.
    double bend = Math.copySign(clear, skew) / 1.645;
    double[] symmetric = new double[sigmas.length];
    for (int die = 0; die < symmetric.length; die++) {
      double ratio = 1 + bend * sigmas[die];
      double line = Math.min(0, ratio - LINEAR_BELOW) / LINEAR_BELOW;
      symmetric[die] = (StrictMath.log(Math.max(LINEAR_BELOW, ratio)) + line) / bend;
    }
    return symmetric;
  }

  @Override
  public Stream<Fit> fit(double[][] sample, OutlierSettings settings) {
    return MultivariateRule.sets(sample, COMMON, MOST_TESTS).map(tests -> fit(sample, tests));
  }

  static Fit fit(double[][] sample, int[] tests) {
    List<double[]> rows = List.of(DoubleArrays.rows(sample, tests));
    // Clip the values, so that a few gross dies do not shape the covariance.
    for (double[] row : rows) {
      Arrays.setAll(row, i -> Math.max(-CLIP, Math.min(CLIP, row[i])));
    }
    Covariance covariance = Covariance.of(rows, tests.length).shrunk();
    List<SquaredTerm> terms = new ArrayList<>();
    for (SquaredTerm term : Mahalanobis.terms(List.of(covariance))) {
      int[] axes = IntStream.of(term.axes()).map(i -> tests[i]).toArray();
      terms.add(new SquaredTerm(axes, 0, term.squares()));
    }
    Distance unscaled = new Distance(terms, 0, 1);
    double[] scores = Sorting.finite(unscaled.score(test -> sample[test], rows.size()).scores());
    if (scores.length == 0) {
      return unscaled;
    }
    double median = Sorting.quantile(scores, 0.5);
    // The 90th percentile of a normal distribution is 1.28 sigmas up.
    return new Distance(
        terms, median, Math.max(1, (Sorting.quantile(scores, 0.9) - median) / 1.28));
  }

  /** The median and the upper sigma are those of the cube roots in the sample. */
  private record Distance(List<SquaredTerm> terms, double median, double sigma) implements Fit {
    @Override
    public DoubleUnaryOperator chanceOnNoise() {
      return score -> Erf.erfc(score / STRETCH / Math.sqrt(2)) / 2;
    }

    @Override
    public Scored score(IntFunction<double[]> byTest, int dies) {
      double[] sums = new double[dies];
      int[] counts = new int[dies];
      double[] largest = new double[dies];
      int[] leading = new int[dies];
      for (SquaredTerm term : terms) {
        double[] squares = term.values(byTest, dies);
        for (int die = 0; die < dies; die++) {
          if (!Double.isNaN(squares[die])) {
            sums[die] += squares[die];
            counts[die]++;
          }
          if (squares[die] > largest[die]) {
            largest[die] = squares[die];
            leading[die] = strongestTest(term, byTest, die);
          }
        }
      }
      Arrays.setAll(sums, die -> (wilsonHilferty(sums[die], counts[die]) - median) / sigma);
      return new Scored(sums, leading);
    }
  }

  private static int strongestTest(SquaredTerm term, IntFunction<double[]> byTest, int die) {
    IntToDoubleFunction pull = i -> term.pull(i, byTest.apply(term.axes()[i])[die]);
    int most = 0;
    for (int i = 1; i < term.axes().length; i++) {
      most = pull.applyAsDouble(i) > pull.applyAsDouble(most) ? i : most;
    }
    return term.axes()[most];
  }

  private static double wilsonHilferty(double chiSquare, int degrees) {
    double variance = 2.0 / (9 * degrees);
    return (StrictMath.cbrt(chiSquare / degrees) - 1 + variance) / Math.sqrt(variance);
  }
}
