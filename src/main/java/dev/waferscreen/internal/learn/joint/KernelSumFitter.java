package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.model.KernelSum.Direction;
import dev.waferscreen.internal.model.StandardizedTest;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.numeric.Sorting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Fits a {@link KernelSum} by kernel ridge regression, twice. The first fit shows which directions
 * matter and which dies are hard to classify. The second uses those, and is fitted to all dies.
 */
record KernelSumFitter(String name, List<StandardizedTest> axes, double defectiveShare) {
  /** The kernel falls to a half at this many times the mean distance between two dies. */
  private static final double BANDWIDTH = 2;

  private static final int MAX_DIRECTIONS = 32;

  /** The importance of a direction that the first fit did not use, as a share of the mean. */
  private static final double MIN_IMPORTANCE = 0.1;

  private record Die(double[] values, int label) {}

  /** Distances are taken along the {@code directions}, to at most {@code references} dies. */
  static KernelSum fit(
      String name, ScaledSample sample, List<Direction> directions, int references) {
    List<Die> good = located(sample.good(), Label.GOOD, directions);
    List<Die> defective = located(sample.defective(), Label.DEFECTIVE, directions);
    if (good.isEmpty() || defective.isEmpty()) {
      return new KernelSum(name, List.of(), List.of(), new double[0][], new double[0], 0);
    }
    double share = (double) defective.size() / (defective.size() + good.size());
    return new KernelSumFitter(name, sample.axes(), share)
        .fit(directions, good, defective, references);
  }

  private static List<Die> located(List<double[]> dies, int label, List<Direction> directions) {
    double[] point = new double[directions.size() + 1];
    return dies.stream()
        .filter(die -> KernelSum.locate(directions, die, point))
        .map(die -> new Die(die, label))
        .toList();
  }

  private KernelSum fit(
      List<Direction> directions, List<Die> good, List<Die> defective, int count) {
    int ofDefective = Math.min(defective.size(), count / 2);
    int ofGood = Math.min(good.size(), count - ofDefective);
    List<Die> random = both(good.subList(0, ofGood), defective.subList(0, ofDefective));
    KernelSum first = regress(directions, random, random);
    List<Die> hard = both(hard(good, ofGood, first, 1), hard(defective, ofDefective, first, -1));
    KernelSum second = regress(important(first, random), hard, both(good, defective));
    DoubleStream values =
        good.stream().limit(count).mapToDouble(die -> second.ofSoftClipped(die.values));
    double[] sorted = Sorting.finite(values.toArray());
    return withoutUnusedAxes(second, sorted.length == 0 ? 0 : sorted[sorted.length / 2]);
  }

  private static List<Die> both(List<Die> good, List<Die> defective) {
    return Stream.concat(good.stream(), defective.stream()).toList();
  }

  /** Picks dies, of which half are those with the largest {@code sign * value} in a fit. */
  private static List<Die> hard(List<Die> dies, int count, KernelSum fit, double sign) {
    if (dies.size() == count) {
      return dies;
    }
    double[] wrong =
        dies.stream().mapToDouble(die -> sign * fit.ofSoftClipped(die.values)).toArray();
    return IntStream.concat(Sorting.largest(wrong, count / 2), IntStream.range(0, count))
        .distinct()
        .limit(count)
        .mapToObj(dies::get)
        .toList();
  }

  /** The directions in which a fit has the largest squared gradient, each stretched by its root. */
  private static List<Direction> important(KernelSum fit, List<Die> dies) {
    double[] squares = new double[fit.directions().size()];
    for (double[] point : points(fit.directions(), dies)) {
      DoubleArrays.addSquares(squares, 1, KernelSum.gradient(fit.dies(), fit.weights(), point));
    }
    double mean = Math.max(Double.MIN_NORMAL, DoubleStream.of(squares).average().orElseThrow());
    return Sorting.largest(squares, MAX_DIRECTIONS)
        .mapToObj(
            i -> stretched(fit.directions().get(i), Math.sqrt(squares[i] / mean + MIN_IMPORTANCE)))
        .toList();
  }

  private static Direction stretched(Direction direction, double factor) {
    return new Direction(
        direction.axes(),
        CombinedTestFitter.rounded(factor * direction.offset()),
        CombinedTestFitter.rounded(
            DoubleStream.of(direction.slopes()).map(s -> factor * s).toArray()),
        CombinedTestFitter.rounded(factor * factor * direction.variance()));
  }

  /** Rounded to keep the model short. In a direction that it lacks, a die is at the good mean. */
  private static double[][] points(List<Direction> directions, List<Die> dies) {
    double[][] points = new double[dies.size()][directions.size() + 1];
    for (int die = 0; die < points.length; die++) {
      double[] point = points[die];
      KernelSum.locate(directions, dies.get(die).values, point);
      Arrays.setAll(point, i -> i == directions.size() ? 0 : Math.rint(1e5 * point[i]) / 1e5 + 0.0);
    }
    return points;
  }

  private KernelSum regress(List<Direction> given, List<Die> references, List<Die> dies) {
    // The mean squared distance between two dies is twice their variance.
    double[][] unscaled = KernelRidge.byDirection(points(given, references));
    double variance = Stream.of(unscaled).mapToDouble(StatUtils::variance).sum();
    double width = BANDWIDTH * Math.sqrt(2 * Math.max(1e-12, variance));
    List<Direction> directions = given.stream().map(along -> stretched(along, 1 / width)).toList();
    double[][] points = points(directions, references);
    KernelRidge ridge = new KernelRidge(points);
    double[] weights =
        references.size() == dies.size()
            ? ridge.weights(targets(references))
            : ridge.weights(points(directions, dies), targets(dies));
    return new KernelSum(name, axes, directions, KernelRidge.byDirection(points), weights, 0);
  }

  private double[] targets(List<Die> dies) {
    return dies.stream().mapToDouble(die -> die.label - defectiveShare).toArray();
  }

  private KernelSum withoutUnusedAxes(KernelSum fit, double usual) {
    IntStream read = fit.directions().stream().flatMapToInt(along -> IntStream.of(along.axes()));
    int[] used = read.distinct().sorted().toArray();
    List<Direction> directions = new ArrayList<>();
    for (Direction old : fit.directions()) {
      int[] indexes = IntStream.of(old.axes()).map(i -> Arrays.binarySearch(used, i)).toArray();
      directions.add(new Direction(indexes, old.offset(), old.slopes(), old.variance()));
    }
    List<StandardizedTest> kept = IntStream.of(used).mapToObj(axes::get).toList();
    return new KernelSum(
        name, kept, directions, fit.dies(), fit.weights(), CombinedTestFitter.rounded(usual));
  }
}
