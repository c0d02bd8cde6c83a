package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Gamma;

/**
 * Invariant coordinate selection (Archimbaud, Nordhausen and Ruiz-Gazen, 2018). The tests are
 * whitened, and the directions of the heaviest tails are the leading eigenvectors of the covariance
 * in which each die weighs as its squared length. The score is the root of a die's summed squares
 * along those. A die that lacks one of the tests has none.
 *
 * @param components each a linear form on the tests
 * @param fitted the dies that it was fitted to
 */
record InvariantCoordinates(int[] tests, double[] means, double[][] components, int fitted)
    implements ManyTests {
  static final int MOST_TESTS = 128;

  /** A group has at most one test for so many dies. */
  static final int DIES_PER_TEST = 5;

  /** A direction with less than this share of the largest variance has none. */
  private static final double FLAT = 1e-12;

  /**
   * The components are fitted to the very dies that they judge. With many dies to a test, that
   * stretches the tail by a tenth. With few, a direction points straight at one die, which then
   * scores its distance in all tests. On normal noise, the tail is halfway there at this many tests
   * to a die.
   */
  private static final double HALFWAY = 0.035;

  private static final double STRETCH = 1.1;

  /** The stretch is that of a die this rare. */
  private static final double RARE = 1e-4;

  /** Takes a sample by test, and the tests of the group. Empty if too few dies have them all. */
  static Optional<InvariantCoordinates> of(double[][] sample, int[] tests, int count) {
    List<double[]> rows =
        Arrays.stream(RealArrays.rows(sample, tests))
            .filter(row -> RealArrays.countFinite(row) == row.length)
            .toList();
    if (rows.size() < Math.max(Spread.FEWEST, 2 * tests.length)) {
      return Optional.empty();
    }
    Covariance covariance = Covariance.of(rows, tests.length);
    double[][] whitening = whitening(covariance);
    if (whitening.length == 0) {
      return Optional.empty();
    }
    RealMatrix toWhite = MatrixUtils.createRealMatrix(whitening);
    double[][] byTest = toWhite.transpose().getData();
    double[][] weighed = new double[whitening.length][whitening.length];
    for (double[] row : rows) {
      double[] white = new double[whitening.length];
      for (int test = 0; test < tests.length; test++) {
        RealArrays.addMultiple(white, row[test] - covariance.means()[test], byTest[test]);
      }
      double length = DoubleStream.of(white).map(value -> value * value).sum();
      for (int i = 0; i < white.length; i++) {
        RealArrays.addMultiple(weighed[i], length * white[i] / rows.size(), white);
      }
    }
    RealMatrix fourth = MatrixUtils.createRealMatrix(weighed);
    EigenDecomposition tails = new EigenDecomposition(fourth.add(fourth.transpose()));
    double[][] components =
        IntStream.range(0, Math.min(count, whitening.length))
            .mapToObj(i -> toWhite.preMultiply(tails.getEigenvector(i).toArray()))
            .toArray(double[][]::new);
    return Optional.of(
        new InvariantCoordinates(tests, covariance.means(), components, rows.size()));
  }

  /** A linear form for each direction with variance. */
  private static double[][] whitening(Covariance covariance) {
    EigenDecomposition axes =
        new EigenDecomposition(MatrixUtils.createRealMatrix(covariance.matrix()));
    double[] variances = axes.getRealEigenvalues();
    return IntStream.range(0, variances.length)
        .filter(i -> variances[i] > FLAT * variances[0])
        .mapToObj(i -> axes.getEigenvector(i).mapDivide(Math.sqrt(variances[i])).toArray())
        .toArray(double[][]::new);
  }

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

  private static double radius(int dimensions) {
    return Math.sqrt(
        new ChiSquaredDistribution(null, dimensions).inverseCumulativeProbability(1 - RARE));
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
        RealArrays.addMultiple(form, slopes[i], values.apply(tests[i]));
      }
      Arrays.setAll(squares, die -> squares[die] + form[die] * form[die]);
    }
    int[] leading = new int[dies];
    double[] largest = new double[dies];
    Arrays.fill(leading, tests[0]);
    for (int i = 0; i < tests.length; i++) {
      double[] own = values.apply(tests[i]);
      for (int die = 0; die < dies; die++) {
        double part = 0;
        for (int component = 0; component < forms.length; component++) {
          part += forms[component][die] * components[component][i];
        }
        if (part * own[die] > largest[die]) {
          largest[die] = part * own[die];
          leading[die] = tests[i];
        }
      }
    }
    Arrays.setAll(squares, die -> Math.sqrt(squares[die]));
    return new Scored(squares, leading);
  }
}
