package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One number from many tests, on which a Cic's condition is like on any other. It uses the tests
 * that a die has: a missing value drops out, and is never filled in.
 */
public sealed interface CombinedTest extends Serializable
    permits SumOfSquares, KernelSum, NearestDies, FarthestTest {
  String name();

  List<String> tests();

  /** From a value for each of the {@link #tests}; NaN where all are missing. */
  double value(double[] values);

  /** For each of the tests, how much it raises this die's value. */
  double[] shares(double[] values);

  /** The few tests that raise a die's value most. */
  default List<String> leading(double[] values) {
    double[] shares = shares(values);
    double most = DoubleStream.of(shares).max().orElse(0);
    return IntStream.range(0, shares.length)
        .filter(test -> shares[test] > 0 && shares[test] >= most / 4)
        .boxed()
        .sorted(Comparator.comparingDouble(test -> -shares[test]))
        .limit(3)
        .map(tests()::get)
        .toList();
  }

  /** The value of every die of a block, in which each test has its place. */
  default double[] values(Block block, Map<String, Integer> places) {
    List<String> tests = tests();
    double[][] dies = new double[block.size()][tests.size()];
    for (int test = 0; test < tests.size(); test++) {
      double[] values = block.values(Objects.requireNonNull(places.get(tests.get(test))));
      for (int die = 0; die < dies.length; die++) {
        dies[die][test] = values[die];
      }
    }
    return Stream.of(dies).mapToDouble(this::value).toArray();
  }
}
