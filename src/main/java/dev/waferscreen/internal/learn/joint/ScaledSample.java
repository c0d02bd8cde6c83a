package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.model.StandardizedTest;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** Sampled training dies of both classes, standardized on the tests that can be combined. */
record ScaledSample(List<SampledTest> tests, List<double[]> good, List<double[]> defective) {
  /** The defective dies' covariance is shrunk towards the good ones', as if by this many dies. */
  private static final double PRIOR_DIES = 30;

  static ScaledSample of(List<DieSample.Die> dies, List<SampledTest> offered) {
    List<SampledTest> tests = offered.stream().filter(test -> test.axis() != null).toList();
    IntFunction<List<double[]>> ofClass =
        label ->
            dies.stream()
                .filter(die -> die.label() == label)
                .map(die -> tests.stream().mapToDouble(test -> test.scaled(die)).toArray())
                .toList();
    return new ScaledSample(tests, ofClass.apply(Label.GOOD), ofClass.apply(Label.DEFECTIVE));
  }

  List<StandardizedTest> axes() {
    return tests.stream().map(test -> Objects.requireNonNull(test.axis())).toList();
  }

  /** That of the good dies, and then that of the defective ones. */
  List<Covariance> covariances() {
    Covariance ofGood = Covariance.of(good, tests.size()).shrunk();
    double prior = PRIOR_DIES / (PRIOR_DIES + defective.size());
    return List.of(ofGood, Covariance.of(defective, tests.size()).towards(ofGood, prior));
  }
}
