package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Sampled training dies of both classes, on some tests in units of their spread. */
record ScaledSample(List<Axis> axes, List<double[]> good, List<double[]> defective) {
  /** The defective dies' covariance leans on the good ones' as if on so many dies. */
  private static final double LEANING = 30;

  /** Takes the dies' values at some places, and an axis for each. A code counts as missing. */
  static ScaledSample of(
      List<DieSample.Die> dies, int[] places, List<Axis> axes, List<InstrumentCodes> codes) {
    IntFunction<List<double[]>> ofClass =
        label ->
            dies.stream()
                .filter(die -> die.label() == label)
                .map(
                    die ->
                        IntStream.range(0, places.length)
                            .mapToDouble(
                                i ->
                                    axes.get(i)
                                        .scaled(codes.get(i).reading(die.values()[places[i]])))
                            .toArray())
                .toList();
    return new ScaledSample(axes, ofClass.apply(Label.GOOD), ofClass.apply(Label.DEFECTIVE));
  }

  /**
   * The good dies' median, and their spread around it without the farthest few. Empty for a
   * constant.
   *
   * @param good in rising order
   */
  static Optional<Axis> axis(String test, double[] good, double[] defective) {
    if (good.length == 0) {
      return Optional.empty();
    }
    double center = good[good.length / 2];
    double[] away = DoubleStream.of(good).map(value -> Math.abs(value - center)).sorted().toArray();
    double far = away[(int) (0.99 * (away.length - 1))];
    double scale = rootMeanSquare(DoubleStream.of(away).map(distance -> Math.min(distance, far)));
    if (scale == 0) {
      scale =
          rootMeanSquare(
              DoubleStream.concat(
                  DoubleStream.of(away), DoubleStream.of(defective).map(value -> value - center)));
    }
    return scale > 0 && Double.isFinite(scale)
        ? Optional.of(new Axis(test, center, Rounding.significant(scale, 4)))
        : Optional.empty();
  }

  private static double rootMeanSquare(DoubleStream values) {
    return Math.sqrt(values.map(value -> value * value).average().orElse(0));
  }

  /** Of the good dies, and then of the defective ones. */
  List<Covariance> covariances() {
    Covariance ofGood = Covariance.of(good, axes.size()).shrunk();
    Covariance ofDefective =
        Covariance.of(defective, axes.size())
            .towards(ofGood, LEANING / (LEANING + defective.size()));
    return List.of(ofGood, ofDefective);
  }
}
