package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.boost.GoodRange;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.StandardizedTest;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One test in a sample of the training dies.
 *
 * @param index of its value in a sampled die
 * @param good the good dies' values, sorted
 * @param axis how it is standardized; null if it must not be combined with other tests
 * @param strength how well it separates the classes: the largest chi-square of a single cut
 */
record SampledTest(
    String name,
    int index,
    double[] good,
    double[] defective,
    InstrumentCodes codes,
    @Nullable StandardizedTest axis,
    double strength) {
  /** The test can be combined only if at least {@code minGood} good dies have it. */
  static SampledTest of(List<DieSample.Die> dies, String name, int index, double minGood) {
    double[] good = DieSample.sorted(dies, index, Label.GOOD);
    double[] defective = DieSample.sorted(dies, index, Label.DEFECTIVE);
    InstrumentCodes codes = InstrumentCodes.in(good, defective);
    StandardizedTest axis =
        good.length < minGood ? null : axis(name, codes.without(good), codes.without(defective));
    return new SampledTest(name, index, good, defective, codes, axis, strength(good, defective));
  }

  /** The good dies' median, and their winsorized spread around it; null for a constant. */
  private static @Nullable StandardizedTest axis(String name, double[] good, double[] defective) {
    if (good.length == 0) {
      return null;
    }
    double center = good[good.length / 2];
    double[] away = DoubleStream.of(good).map(value -> Math.abs(value - center)).sorted().toArray();
    double far = away[(int) (0.99 * (away.length - 1))];
    double scale = rootMeanSquare(DoubleStream.of(away).map(distance -> Math.min(distance, far)));
    if (scale == 0) {
      DoubleStream ofDefective = DoubleStream.of(defective).map(value -> value - center);
      scale = rootMeanSquare(DoubleStream.concat(DoubleStream.of(away), ofDefective));
    }
    return scale > 0 && Double.isFinite(scale)
        ? new StandardizedTest(name, center, Rounding.significant(scale, 4))
        : null;
  }

  private static double rootMeanSquare(DoubleStream values) {
    return Math.sqrt(values.map(value -> value * value).average().orElse(0));
  }

  private static double strength(double[] good, double[] defective) {
    double all = (double) good.length + defective.length;
    double most = 0;
    for (int g = 0, d = 0; g + d < all; ) {
      double value =
          Math.min(
              g < good.length ? good[g] : Double.POSITIVE_INFINITY,
              d < defective.length ? defective[d] : Double.POSITIVE_INFINITY);
      while (g < good.length && good[g] == value) {
        g++;
      }
      while (d < defective.length && defective[d] == value) {
        d++;
      }
      double excess = d - (g + d) * defective.length / all;
      double variance =
          (g + d) * (all - g - d) * good.length * defective.length / (all * all * all);
      most = Math.max(most, excess * excess / (variance + 1));
    }
    return most;
  }

  /** A die's standardized value, where an overflow code counts as missing. */
  double scaled(DieSample.Die die) {
    return Objects.requireNonNull(axis).scaled(codes.reading(die.values()[index]));
  }

  Optional<FarthestTest.Reach> reach() {
    GoodRange range = GoodRange.of(good, defective);
    return range.isKnown()
        ? Optional.of(
            new FarthestTest.Reach(
                name, range.median(), range.below().good(), range.above().good()))
        : Optional.empty();
  }
}
