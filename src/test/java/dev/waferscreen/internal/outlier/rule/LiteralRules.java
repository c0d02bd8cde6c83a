package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Slow and plain versions of the definitions, to compare the rules with at a fixed limit. */
final class LiteralRules {
  static double[] scoresInSigmas(SquareWafer wafer, Rule rule) {
    return Screening.of(Screening.sixSigmas(rule), wafer).scores(rule);
  }

  /** Each passing die must have the literal score, and a failed one none. */
  static void assertAgree(double[] ours, SquareWafer wafer, IntToDoubleFunction literal) {
    for (int die = 0; die < ours.length; die++) {
      double expected = wafer.failed[die] == 1 ? Double.NaN : literal.applyAsDouble(die);
      assertThat(ours[die])
          .isCloseTo(expected, within(Double.isNaN(expected) ? 0 : 1e-5 + 1.1e-3 * expected));
    }
  }

  static double percentile(double[] values, double percent) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, percent);
  }

  static double[] passing(SquareWafer wafer, double[] values, IntPredicate which) {
    return IntStream.range(0, values.length)
        .filter(die -> wafer.failed[die] == 0 && !Double.isNaN(values[die]) && which.test(die))
        .mapToDouble(die -> values[die])
        .toArray();
  }

  static DoubleUnaryOperator patSigmas(double[] good, boolean skewed) {
    double median = percentile(good, 50);
    double sigma = (percentile(good, 75) - percentile(good, 25)) / 1.35;
    double below = skewed ? 0.43 * (median - percentile(good, 1)) : sigma;
    double above = skewed ? 0.43 * (percentile(good, 99) - median) : sigma;
    return value -> value < median ? (median - value) / below : (value - median) / above;
  }

  /** Of 24 x 24 dies, a tenth fail and read far too high. A share of the values is missing. */
  static SquareWafer noisyWafer(long seed, int tests, double missing) {
    Random random = new Random(seed);
    SquareWafer wafer = new SquareWafer(24, tests, random);
    Arrays.setAll(wafer.failed, die -> random.nextInt(10) == 0 ? 1 : 0);
    for (double[] test : wafer.values) {
      Arrays.setAll(
          test,
          die -> random.nextDouble() < missing ? Double.NaN : test[die] + 50 * wafer.failed[die]);
    }
    return wafer;
  }

  static int squaredDistance(int die, int other) {
    return (int)
        (Math.pow(die % 24 - other % 24, 2)
            + Math.pow(Math.floorDiv(die, 24) - Math.floorDiv(other, 24), 2));
  }

  /** The passing dies' values less their means. Each test follows all before it. */
  static RealMatrix relatedTests(SquareWafer wafer) {
    double[][] v = wafer.values;
    for (int test = 1; test < v.length; test++) {
      for (int earlier = 0; earlier < test; earlier++) {
        DoubleArrays.addMultiple(v[test], 1.0 / (earlier + 1), v[earlier]);
      }
    }
    double[][] centred =
        Stream.of(v).map(test -> passing(wafer, test, die -> true)).toArray(double[][]::new);
    for (double[] test : centred) {
      double mean = DoubleStream.of(test).average().orElseThrow();
      Arrays.setAll(test, die -> test[die] - mean);
    }
    return MatrixUtils.createRealMatrix(centred).transpose();
  }

  private LiteralRules() {}
}
