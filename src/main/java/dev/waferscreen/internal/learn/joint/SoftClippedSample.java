package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.model.KernelSum.Direction;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.StepwiseRegression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The sample that a {@link KernelSum} is fitted to, and the two sets of directions along which it
 * can measure distances.
 *
 * @param scaled has the strongest test first, and values that are soft-clipped
 */
record SoftClippedSample(ScaledSample scaled, Covariance ofGood) {
  /** A test counts only if this share of the good dies has it. */
  private static final double MIN_PRESENT = 0.95;

  /** The variance that is added to each test, as a share of the mean variance. */
  private static final double NOISE = 0.04;

  private static final double LEAST_VARIANCE = 1e-6;

  static SoftClippedSample of(ScaledSample sample) {
    List<double[]> all = sample.good();
    IntToLongFunction present =
        test -> all.stream().filter(die -> !Double.isNaN(die[test])).count();
    int[] kept =
        FeatureSelection.strongest(sample.tests())
            .filter(test -> present.applyAsLong(test) >= MIN_PRESENT * all.size())
            .toArray();
    List<SampledTest> tests = IntStream.of(kept).mapToObj(sample.tests()::get).toList();
    List<double[]> good = clipped(all, kept);
    return new SoftClippedSample(
        new ScaledSample(tests, good, clipped(sample.defective(), kept)),
        Covariance.of(good, kept.length));
  }

  private static List<double[]> clipped(List<double[]> dies, int[] tests) {
    return dies.stream().map(die -> KernelSum.softClipped(DoubleArrays.at(die, tests))).toList();
  }

  /** Each test is a direction, so a shift that many tests share counts many times. */
  List<Direction> plain() {
    List<Direction> directions = new ArrayList<>();
    for (int test = 0; test < scaled.tests().size(); test++) {
      double variance = Math.max(LEAST_VARIANCE, ofGood.matrix()[test][test]);
      directions.add(
          new Direction(new int[] {test}, -ofGood.means()[test], new double[] {1}, variance));
    }
    return directions;
  }

  /**
   * Each test's residual after a regression on stronger tests, so a broken relation counts much. A
   * weak test gets more noise, and so counts for less.
   */
  List<Direction> residuals() {
    double[] roots =
        scaled.tests().stream().mapToDouble(test -> Math.sqrt(test.strength() + 1)).toArray();
    double mean =
        IntStream.range(0, roots.length)
            .mapToDouble(test -> roots[test] * ofGood.matrix()[test][test])
            .average()
            .orElse(0);
    Covariance noisy = ofGood.plus(test -> Math.max(LEAST_VARIANCE, NOISE * mean / roots[test]));
    List<Direction> directions = new ArrayList<>();
    for (int test = 0; test < roots.length; test++) {
      StepwiseRegression rest =
          StepwiseRegression.select(List.of(noisy), test, Mahalanobis.PREDICTORS).get(0);
      double variance = Math.max(LEAST_VARIANCE, rest.meanSquare(ofGood));
      directions.add(new Direction(rest.tests(), -rest.mean(ofGood), rest.slopes(), variance));
    }
    return directions;
  }
}
