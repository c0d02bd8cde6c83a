package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.stats.StepwiseRegression;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the tests that the joint method works with, since its cost grows with their square. */
final class FeatureSelection {
  /** This many tests are kept for how they relate to others, each with up to two of those. */
  private static final int RELATED = 8;

  private FeatureSelection() {}

  /** Up to half are chosen for their relations, and the rest for their strength alone. */
  static List<SampledTest> select(List<DieSample.Die> dies, List<SampledTest> tests, int most) {
    if (tests.size() <= most) {
      return tests;
    }
    ScaledSample sample = ScaledSample.of(dies, tests);
    Stream<SampledTest> related = related(sample).mapToObj(sample.tests()::get);
    return Stream.concat(related.distinct().limit(most / 2), strongest(tests).mapToObj(tests::get))
        .distinct()
        .limit(most)
        .sorted(Comparator.comparingInt(SampledTest::index))
        .toList();
  }

  /** The indexes of all these tests, the strongest first. */
  static IntStream strongest(List<SampledTest> tests) {
    return Sorting.largest(
        tests.stream().mapToDouble(SampledTest::strength).toArray(), tests.size());
  }

  /** The tests in which defective dies break a relation that good ones keep, or keep their own. */
  private static IntStream related(ScaledSample sample) {
    List<Covariance> classes = sample.covariances();
    List<List<StepwiseRegression>> all =
        IntStream.range(0, sample.tests().size())
            .mapToObj(test -> StepwiseRegression.select(classes, test, 2))
            .toList();
    double[] gains = new double[all.size()];
    for (int test = 0; test < gains.length; test++) {
      List<StepwiseRegression> alone = StepwiseRegression.select(classes, test, 0);
      gains[test] = divergence(all.get(test), classes) - divergence(alone, classes);
    }
    return Sorting.largest(gains, RELATED)
        .filter(test -> gains[test] > 0)
        .flatMap(test -> IntStream.of(all.get(test).get(0).tests()));
  }

  /** Twice the Kullback-Leibler divergence of the defective dies' residual from the good ones'. */
  private static double divergence(List<StepwiseRegression> both, List<Covariance> classes) {
    return both.get(0).meanSquare(classes.get(1))
        - 1
        + StrictMath.log(both.get(0).variance() / both.get(1).variance());
  }
}
