package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.Regression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Sampled training dies as a {@link Nearness} sees them, and the two ways to measure between them.
 *
 * @param axes the strongest first
 * @param strengths how well each tells the classes apart
 * @param ofGood the covariance of the good dies
 */
record BentSample(
    List<Axis> axes,
    double[] strengths,
    List<double[]> good,
    List<double[]> defective,
    Covariance ofGood) {
  /** A test counts only if this share of the good dies has it. */
  private static final double COMMON = 0.95;

  /** The variance that each test gets besides its own, as a share of the mean. */
  private static final double NOISE = 0.04;

  private static final double LEAST_VARIANCE = 1e-6;

  static BentSample of(ScaledSample sample, double[] strengths) {
    int[] tests =
        TestShortlist.strongest(strengths, strengths.length)
            .filter(
                test ->
                    sample.good().stream().filter(die -> !Double.isNaN(die[test])).count()
                        >= COMMON * sample.good().size())
            .toArray();
    List<double[]> good = bent(sample.good(), tests);
    return new BentSample(
        IntStream.of(tests).mapToObj(sample.axes()::get).toList(),
        IntStream.of(tests).mapToDouble(test -> strengths[test]).toArray(),
        good,
        bent(sample.defective(), tests),
        Covariance.of(good, tests.length));
  }

  private static List<double[]> bent(List<double[]> dies, int[] tests) {
    List<double[]> bent = new ArrayList<>();
    for (double[] die : dies) {
      double[] some = new double[tests.length];
      Arrays.setAll(some, i -> die[tests[i]]);
      bent.add(KernelSum.bent(some));
    }
    return bent;
  }

  /** Each test as it is, so that what many tests share counts many times. */
  List<KernelSum.Direction> plain() {
    return IntStream.range(0, axes.size())
        .mapToObj(
            test ->
                new KernelSum.Direction(
                    new int[] {test},
                    -ofGood.means()[test],
                    new double[] {1},
                    Math.max(LEAST_VARIANCE, ofGood.matrix()[test][test])))
        .toList();
  }

  /**
   * What is left of each test once stronger ones have predicted it. A weak test counts for less.
   */
  List<KernelSum.Direction> residuals() {
    double[] roots = DoubleStream.of(strengths).map(one -> Math.sqrt(one + 1)).toArray();
    double mean =
        IntStream.range(0, roots.length)
            .mapToDouble(test -> roots[test] * ofGood.matrix()[test][test])
            .average()
            .orElse(0);
    Covariance noisy = ofGood.plus(test -> Math.max(LEAST_VARIANCE, NOISE * mean / roots[test]));
    List<KernelSum.Direction> directions = new ArrayList<>();
    for (int test = 0; test < roots.length; test++) {
      Regression rest = Regression.select(List.of(noisy), test, Mahalanobis.PREDICTORS).get(0);
      directions.add(
          new KernelSum.Direction(
              rest.tests(),
              -rest.mean(ofGood),
              rest.slopes(),
              Math.max(LEAST_VARIANCE, rest.meanSquare(ofGood))));
    }
    return directions;
  }
}
