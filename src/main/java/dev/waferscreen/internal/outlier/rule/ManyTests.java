package dev.waferscreen.internal.outlier.rule;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** A score from a set of tests, each in sigmas from its median. */
interface ManyTests {
  /** Each die's score, which is NaN if it has none, and the test that counts most. */
  record Scored(double[] scores, int[] leading) {}

  /** Takes the values of each test by its place, with NaN where they are missing. */
  Scored score(IntFunction<double[]> values, int dies);

  /** The chance that a die of normal noise reaches a score, allowing for the errors of the fit. */
  DoubleUnaryOperator chanceOnNoise();
}
