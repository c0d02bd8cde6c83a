package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Distribution;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One test in a group of wafers: its codes, how its wafers and sites differ, and its distribution.
 *
 * @param readings the passing dies' values, with NaN for a code
 * @param tail null for a constant, and with too few readings
 */
public record TestFit(InstrumentCodes codes, double[] readings, @Nullable TailYardstick tail) {
  /** Taking an offset off leaves rounding errors, which must not pass for a spread. */
  private static final double ROUNDING = 1e-12;

  /** A distribution is fitted to so many dies, which leaves some 40 beyond where a tail starts. */
  private static final int SAMPLE = 5000;

  /** Takes the passing dies' values, and how many tests a die could be far out in. */
  public static TestFit of(double[] values, GroupValues group, int tests) {
    InstrumentCodes codes = InstrumentCodes.in(values);
    double[] readings = codes.masked(values);
    Distribution unaligned = Distribution.of(sample(readings), 0).orElse(null);
    if (unaligned == null) {
      return new TestFit(codes, readings, null);
    }
    TestFit plain = new TestFit(codes, readings, TailYardstick.of(unaligned, tests));
    Alignment alignment = Alignment.of(readings, group, unaligned);
    if (alignment.isNone()) {
      return plain;
    }
    double[] aligned = alignment.apply(readings, group);
    BitSet small = new BitSet();
    for (int wafer = 0; wafer < group.byWafer().length && !alignment.wafers().isEmpty(); wafer++) {
      int[] dies = group.byWafer()[wafer];
      if (IntStream.of(dies)
              .filter(die -> !Double.isNaN(readings[die]))
              .limit(Offsets.FEWEST)
              .count()
          < Offsets.FEWEST) {
        small.set(wafer);
        IntStream.of(dies).forEach(die -> aligned[die] = Double.NaN);
      }
    }
    double step =
        Math.max(
            unaligned.step(), ROUNDING * Math.abs(unaligned.main().median()) + Float.MIN_NORMAL);
    return Distribution.of(sample(aligned), step)
        .map(
            own ->
                new TestFit(
                    codes, readings, new TailYardstick(alignment, own, unaligned, small, tests)))
        .orElse(plain);
  }

  /** In rising order. Where it finds a constant, only all values show the few dies that differ. */
  private static double[] sample(double[] values) {
    double[] first = Offsets.sample(values, die -> die, values.length, SAMPLE);
    return first.length == SAMPLE && first[0] == first[SAMPLE - 1] ? Sorting.finite(values) : first;
  }

  /** The same for what {@link Alignment#residuals} gives. */
  public static Optional<Yardstick> ofResiduals(
      double[] residuals, TailYardstick values, GroupValues group) {
    Alignment widths = values.alignment().widthsOnly();
    return Distribution.of(sample(widths.apply(residuals, group)), values.aligned().step())
        .map(own -> new TailYardstick(widths, own, own, new BitSet(), values.tests()));
  }

  /**
   * Each reading's distance from the median of its mode, in that mode's sigmas. Empty for a coarse
   * test, whose steps would pass for broken relations.
   */
  public Optional<double[]> standardized(GroupValues group) {
    if (tail == null || tail.aligned().isCoarse()) {
      return Optional.empty();
    }
    double[] sigmas = tail.aligned().standardized(tail.alignment().apply(readings, group));
    for (int wafer : tail.small().stream().toArray()) {
      for (int die : group.byWafer()[wafer]) {
        sigmas[die] = tail.unaligned().standardized(readings[die]);
      }
    }
    return Optional.of(sigmas);
  }
}
