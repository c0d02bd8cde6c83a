package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.program.SpecLimits;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values of one test that pass. With {@code ends} of 1, 3, 7, 9 those are 1 to 3 and 7 to 9.
 *
 * @param ends the low limit, both ends of each gap between two modes, and the high limit
 * @param sigmas half the distance between the outer limits, in robust sigmas
 */
public record PassBand(double[] ends, double sigmas) implements Serializable {
  public double low() {
    return ends[0];
  }

  public double high() {
    return ends[ends.length - 1];
  }

  public int gaps() {
    return ends.length / 2 - 1;
  }

  /** The same gaps between other outer limits. */
  public PassBand between(double low, double high) {
    double[] moved = ends.clone();
    moved[0] = low;
    moved[moved.length - 1] = high;
    return Arrays.equals(moved, ends)
        ? this
        : new PassBand(moved, sigmas * (high - low) / (high() - low()));
  }

  /** A band in which some single values pass too. */
  public PassBand with(DoubleStream values) {
    DoubleStream added =
        values.distinct().filter(v -> !passes(v)).flatMap(v -> DoubleStream.of(v, v));
    return new PassBand(
        DoubleStream.concat(DoubleStream.of(ends), added).sorted().toArray(), sigmas);
  }

  private boolean passes(double value) {
    return IntStream.range(0, ends.length / 2)
        .anyMatch(range -> value >= ends[2 * range] && value <= ends[2 * range + 1]);
  }

  /** What lies within the tester's limits, or the whole band if nothing does. */
  public PassBand inside(SpecLimits limits) {
    DoubleStream.Builder kept = DoubleStream.builder();
    for (int i = 0; i < ends.length; i += 2) {
      if (ends[i] <= limits.high() && ends[i + 1] >= limits.low()) {
        kept.add(Math.max(ends[i], limits.low())).add(Math.min(ends[i + 1], limits.high()));
      }
    }
    double[] inside = kept.build().toArray();
    return inside.length == 0 ? this : new PassBand(inside, sigmas);
  }
}
