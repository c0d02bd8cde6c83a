package dev.waferscreen.internal.stats;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The squared Mahalanobis distance, as a sum with a term for each test: its squared residual
 * against a few earlier tests. In this form a missing value costs only the terms that read it. The
 * rule {@code distance} and the joint method both measure with it.
 */
public final class Mahalanobis {
  /** The most tests from which one is predicted. */
  public static final int PREDICTORS = 8;

  private Mahalanobis() {}

  /** The distance from the first class of dies. The predictors are chosen on all classes. */
  public static List<SquaredTerm> terms(List<Covariance> classes) {
    return IntStream.range(0, classes.get(0).means().length)
        .mapToObj(test -> StepwiseRegression.select(classes, test, PREDICTORS).get(0))
        .map(fit -> new SquaredTerm(fit.tests(), 0, List.of(fit.square(1, classes.get(0)))))
        .toList();
  }
}
