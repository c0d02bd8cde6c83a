package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.numeric.Sorting;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Fits a {@link KernelSum} by ridge regression, twice. The first fit shows which directions matter
 * and which dies are hard to tell apart. The second is made of those, and fitted to all dies.
 */
final class Nearness {
  /** A reference counts half at so many times the mean distance between two dies. */
  private static final double REACH = 2;

  private static final int DIRECTIONS = 32;

  /** What a direction keeps of the mean weight, though the first fit did not use it. */
  private static final double FLOOR = 0.1;

  private final String name;
  private final List<Axis> axes;
  private final double defectiveShare;

  /** A training die by its bent values. */
  private record Die(double[] bent, int label) {}

  private Nearness(String name, List<Axis> axes, double defectiveShare) {
    this.name = name;
    this.axes = axes;
    this.defectiveShare = defectiveShare;
  }

  /**
   * @param directions those along which distances are taken
   * @param references the most dies to compare a die with
   */
  static KernelSum fit(
      String name, BentSample sample, List<KernelSum.Direction> directions, int references) {
    List<Die> good = located(sample.good(), Label.GOOD, directions);
    List<Die> defective = located(sample.defective(), Label.DEFECTIVE, directions);
    if (good.isEmpty() || defective.isEmpty()) {
      return new KernelSum(name, List.of(), List.of(), new double[0][], new double[0], 0);
    }
    return new Nearness(
            name, sample.axes(), (double) defective.size() / (defective.size() + good.size()))
        .fit(directions, good, defective, references);
  }

  private static List<Die> located(List<double[]> dies, int label, List<KernelSum.Direction> by) {
    double[] point = new double[by.size() + 1];
    return dies.stream()
        .filter(die -> KernelSum.locate(by, die, point))
        .map(die -> new Die(die, label))
        .toList();
  }

  private KernelSum fit(
      List<KernelSum.Direction> directions, List<Die> good, List<Die> defective, int references) {
    int ofDefective = Math.min(defective.size(), references / 2);
    int ofGood = Math.min(good.size(), references - ofDefective);
    List<Die> some = both(good.subList(0, ofGood), defective.subList(0, ofDefective));
    KernelSum first = regress(directions, some, some);
    List<Die> hard = both(hard(good, ofGood, first, 1), hard(defective, ofDefective, first, -1));
    KernelSum second = regress(telling(first, some), hard, both(good, defective));
    double[] usual =
        Sorting.finite(
            good.stream().limit(references).mapToDouble(die -> second.ofBent(die.bent)).toArray());
    return brief(second, usual.length == 0 ? 0 : usual[usual.length / 2]);
  }

  private static List<Die> both(List<Die> good, List<Die> defective) {
    return Stream.concat(good.stream(), defective.stream()).toList();
  }

  /** So many dies, of which half are those that a fit puts farthest in some way. */
  private static List<Die> hard(List<Die> dies, int count, KernelSum fit, double way) {
    if (dies.size() == count) {
      return dies;
    }
    double[] wrong = dies.stream().mapToDouble(die -> way * fit.ofBent(die.bent)).toArray();
    return IntStream.concat(TestShortlist.strongest(wrong, count / 2), IntStream.range(0, count))
        .distinct()
        .limit(count)
        .mapToObj(dies::get)
        .toList();
  }

  /** The directions in which a fit changes most, each stretched by how much. */
  private static List<KernelSum.Direction> telling(KernelSum fit, List<Die> dies) {
    double[] changes = new double[fit.directions().size()];
    for (double[] point : points(fit.directions(), dies)) {
      double[] slopes = KernelSum.slopes(fit.dies(), fit.weights(), point);
      Arrays.setAll(changes, i -> changes[i] + slopes[i] * slopes[i]);
    }
    double mean = Math.max(Double.MIN_NORMAL, DoubleStream.of(changes).average().orElseThrow());
    return TestShortlist.strongest(changes, DIRECTIONS)
        .mapToObj(i -> stretched(fit.directions().get(i), Math.sqrt(changes[i] / mean + FLOOR)))
        .toList();
  }

  private static KernelSum.Direction stretched(KernelSum.Direction direction, double by) {
    return new KernelSum.Direction(
        direction.axes(),
        Combining.brief(by * direction.offset()),
        DoubleStream.of(direction.slopes()).map(slope -> Combining.brief(by * slope)).toArray(),
        Combining.brief(by * by * direction.variance()));
  }

  /** A reference die lies at the good dies' mean in a direction that it lacks. */
  private static double[][] points(List<KernelSum.Direction> directions, List<Die> dies) {
    double[][] points = new double[dies.size()][directions.size() + 1];
    for (int die = 0; die < points.length; die++) {
      KernelSum.locate(directions, dies.get(die).bent, points[die]);
      Arrays.setAll(points[die], rounded(points[die]));
    }
    return points;
  }

  private static IntToDoubleFunction rounded(double[] point) {
    return i -> i == point.length - 1 ? 0 : Math.rint(1e5 * point[i]) / 1e5 + 0.0;
  }

  /** With some of the dies as references. */
  private KernelSum regress(List<KernelSum.Direction> given, List<Die> some, List<Die> dies) {
    // The mean squared distance between two dies is twice their variance.
    double variance =
        Stream.of(KernelRidge.byDirection(points(given, some)))
            .mapToDouble(StatUtils::variance)
            .sum();
    double reach = REACH * Math.sqrt(2 * Math.max(1e-12, variance));
    List<KernelSum.Direction> directions =
        given.stream().map(one -> stretched(one, 1 / reach)).toList();
    double[][] references = points(directions, some);
    KernelRidge ridge = new KernelRidge(references);
    double[] weights =
        some.size() == dies.size()
            ? ridge.weights(targets(some))
            : ridge.weights(points(directions, dies), targets(dies));
    return new KernelSum(name, axes, directions, KernelRidge.byDirection(references), weights, 0);
  }

  private double[] targets(List<Die> dies) {
    return dies.stream().mapToDouble(die -> die.label - defectiveShare).toArray();
  }

  /** With only the axes that its directions read. */
  private KernelSum brief(KernelSum fit, double usual) {
    int[] read =
        fit.directions().stream()
            .flatMapToInt(one -> IntStream.of(one.axes()))
            .distinct()
            .sorted()
            .toArray();
    List<KernelSum.Direction> directions =
        fit.directions().stream()
            .map(
                one ->
                    new KernelSum.Direction(
                        IntStream.of(one.axes())
                            .map(axis -> Arrays.binarySearch(read, axis))
                            .toArray(),
                        one.offset(),
                        one.slopes(),
                        one.variance()))
            .toList();
    return new KernelSum(
        name,
        IntStream.of(read).mapToObj(axes::get).toList(),
        directions,
        fit.dies(),
        fit.weights(),
        Combining.brief(usual));
  }
}
