package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One number that is computed from many tests, and that a condition can read like any test. It uses
 * the tests that a die has: a missing value drops out, and is never filled in.
 *
 * <p>Models are saved with the names of these records' components, so those must not change.
 */
public sealed interface CombinedTest extends Serializable
    permits CombinedTest.OnAxes, FarthestTest {
  /** A combined test that first standardizes each of its tests. */
  sealed interface OnAxes extends CombinedTest permits SumOfSquares, KernelSum, NearestDies {
    List<StandardizedTest> axes();

    @Override
    default List<String> tests() {
      return axes().stream().map(StandardizedTest::test).toList();
    }

    default double[] scaled(double[] values) {
      double[] scaled = new double[axes().size()];
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = axes().get(i).scaled(values[i]);
      }
      return scaled;
    }
  }

  String name();

  List<String> tests();

  /** From a value for each of the {@link #tests}; NaN where all are missing. */
  double value(double[] values);

  /** For each of the tests, how much it raises this die's value. */
  double[] contributions(double[] values);

  /** Up to three tests that raise a die's value most, each by at least a quarter of the first. */
  default List<String> mainContributors(double[] values) {
    double[] contributions = contributions(values);
    double most = DoubleStream.of(contributions).max().orElse(0);
    return Sorting.largest(contributions, 3)
        .filter(test -> contributions[test] > 0 && contributions[test] >= most / 4)
        .mapToObj(tests()::get)
        .toList();
  }

  /** The value of every die of a block, given the index of each test in it. */
  default double[] values(Block block, Map<String, Integer> indexes) {
    List<String> tests = tests();
    double[][] dies = new double[block.size()][tests.size()];
    for (int test = 0; test < tests.size(); test++) {
      double[] values = block.values(Objects.requireNonNull(indexes.get(tests.get(test))));
      for (int die = 0; die < dies.length; die++) {
        dies[die][test] = values[die];
      }
    }
    return Stream.of(dies).mapToDouble(this::value).toArray();
  }
}
