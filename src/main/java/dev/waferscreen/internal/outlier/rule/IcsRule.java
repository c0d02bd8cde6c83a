package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.RobustSigma;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Gamma;

/**
 * Invariant coordinate selection (Archimbaud, Nordhausen and Ruiz-Gazen, 2018) finds the directions
 * in which a lot has its heaviest tails. The tests are whitened to z, and the directions are the
 * leading eigenvectors of {@code mean(|z|^2 z z')}. The score is a die's Euclidean distance along
 * them. A die that lacks one of the tests has none.
 */
final class IcsRule implements MultivariateRule {
  static final int MOST_TESTS = 128;

  /** A set of tests needs this many dies for each of them. */
  private static final int DIES_PER_TEST = 5;

  /** The share of the dies that must have a test. */
  private static final double COMPLETE = 0.98;

  /** A direction with less than this share of the largest variance has none. */
  private static final double FLAT = 1e-12;

  /**
   * The components are fitted to the very dies that they judge. With many dies to a test, that
   * stretches the scores' tail by {@link #STRETCH}. With few, a direction points straight at one
   * die, which then scores its distance in all tests. On normal noise, the tail is halfway between
   * the two at this ratio of tests to dies.
   */
  private static final double HALFWAY = 0.035;

  private static final double STRETCH = 1.1;

  /** The stretch is calibrated for a die with this chance. */
  private static final double RARE = 1e-4;

  @Override
  public Stream<Fit> fit(double[][] sample, OutlierSettings settings) {
    int size = Math.max(2, Math.min(MOST_TESTS, sample[0].length / DIES_PER_TEST));
    return MultivariateRule.sets(sample, COMPLETE, size)
        .flatMap(tests -> fit(sample, tests, settings.components()).stream());
  }

  /** Empty if too few dies have all the tests. */
  private static Optional<Fit> fit(double[][] sample, int[] tests, int count) {
    List<double[]> rows =
        Arrays.stream(DoubleArrays.rows(sample, tests))
            .filter(row -> DoubleArrays.countFinite(row) == row.length)
            .toList();
    if (rows.size() < Math.max(RobustSigma.FEWEST, 2 * tests.length)) {
      return Optional.empty();
    }
    Covariance covariance = Covariance.of(rows, tests.length);
    double[][] whitening = whitening(covariance);
    if (whitening.length == 0) {
      return Optional.empty();
    }
    RealMatrix toWhite = MatrixUtils.createRealMatrix(whitening);
    double[][] byTest = toWhite.transpose().getData();
    double[][] weighted = new double[whitening.length][whitening.length];
    for (double[] row : rows) {
      double[] white = new double[whitening.length];
      for (int test = 0; test < tests.length; test++) {
        DoubleArrays.addMultiple(white, row[test] - covariance.means()[test], byTest[test]);
      }
      double length = DoubleStream.of(white).map(value -> value * value).sum();
      for (int i = 0; i < white.length; i++) {
        DoubleArrays.addMultiple(weighted[i], length * white[i] / rows.size(), white);
      }
    }
    RealMatrix fourth = MatrixUtils.createRealMatrix(weighted);
    EigenDecomposition tails = new EigenDecomposition(fourth.add(fourth.transpose()));
    RealMatrix leading =
        tails
            .getVT()
            .getSubMatrix(0, Math.min(count, whitening.length) - 1, 0, whitening.length - 1);
    double[][] components =
        Stream.of(leading.getData()).map(toWhite::preMultiply).toArray(double[][]::new);
    double[][] axes =
        Stream.of(whitening)
            .map(form -> MatrixUtils.createRealVector(form).unitVector().toArray())
            .toArray(double[][]::new);
    double[][] loadings = leading.multiply(MatrixUtils.createRealMatrix(axes)).getData();
    return Optional.of(
        new Components(tests, covariance.means(), components, loadings, rows.size()));
  }

  /** For each principal axis that has variance, the linear form that gives it a variance of 1. */
  private static double[][] whitening(Covariance covariance) {
    EigenDecomposition axes =
        new EigenDecomposition(MatrixUtils.createRealMatrix(covariance.matrix()));
    double[] variances = axes.getRealEigenvalues();
    return IntStream.range(0, variances.length)
        .filter(i -> variances[i] > FLAT * variances[0])
        .mapToObj(i -> axes.getEigenvector(i).mapDivide(Math.sqrt(variances[i])).toArray())
        .toArray(double[][]::new);
  }

  private static double radius(int dimensions) {
    return Math.sqrt(
        new ChiSquaredDistribution(null, dimensions).inverseCumulativeProbability(1 - RARE));
  }

  /**
   * Each component is a linear form on the tests. They were fitted to {@code fitted} dies.
   *
   * @param loadings the same directions as unit vectors, which say what share each test has in
   *     them. The forms cannot: on a test and a copy of it they have huge slopes that cancel
   */
  private record Components(
      int[] tests, double[] means, double[][] components, double[][] loadings, int fitted)
      implements Fit {
    @Override
    public DoubleUnaryOperator chanceOnNoise() {
      double plain = radius(components.length);
      double least = STRETCH * plain;
      double most = Math.max(least, radius(tests.length));
      double stretch =
          (least + (most - least) * tests.length / (tests.length + HALFWAY * fitted)) / plain;
      return score ->
          Gamma.regularizedGammaQ(components.length / 2.0, score * score / stretch / stretch / 2);
    }

    @Override
    public Scored score(IntFunction<double[]> values, int dies) {
      double[][] forms = new double[components.length][dies];
      double[] squares = new double[dies];
      for (int component = 0; component < forms.length; component++) {
        double[] form = forms[component];
        double[] slopes = components[component];
        Arrays.fill(
            form, -IntStream.range(0, tests.length).mapToDouble(i -> slopes[i] * means[i]).sum());
        for (int i = 0; i < tests.length; i++) {
          DoubleArrays.addMultiple(form, slopes[i], values.apply(tests[i]));
        }
        DoubleArrays.addSquares(squares, 1, form);
      }
      // The leading test is the one with the largest product of its value and its loading.
      int[] leading = new int[dies];
      double[] largest = new double[dies];
      Arrays.fill(leading, tests[0]);
      for (int i = 0; i < tests.length; i++) {
        double[] own = values.apply(tests[i]);
        for (int die = 0; die < dies; die++) {
          double slope = 0;
          for (int component = 0; component < forms.length; component++) {
            slope += forms[component][die] * loadings[component][i];
          }
          if (slope * own[die] > largest[die]) {
            largest[die] = slope * own[die];
            leading[die] = tests[i];
          }
        }
      }
      Arrays.setAll(squares, die -> Math.sqrt(squares[die]));
      return new Scored(squares, leading);
    }
  }
}
