package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.program.SpecLimits;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns one test's values into scores, and a score back into limits. Both come from here, so the
 * limits that are written are those that were applied.
 */
public interface Yardstick extends Serializable {
  /**
   * Where a die passes.
   *
   * @param ends the low limit, both ends of each gap between two modes, and the high limit
   * @param sigmas half the way between the limits, in robust sigmas
   */
  record Band(double[] ends, double sigmas) implements Serializable {
    public double low() {
      return ends[0];
    }

    public double high() {
      return ends[ends.length - 1];
    }

    public int gaps() {
      return ends.length / 2 - 1;
    }

    /** This band, with the low limit of one band and the high limit of another. */
    public Band between(Band below, Band above) {
      double[] mixed = ends.clone();
      mixed[0] = below.low();
      mixed[mixed.length - 1] = above.high();
      return Arrays.equals(mixed, ends)
          ? this
          : new Band(mixed, sigmas * (above.high() - below.low()) / (high() - low()));
    }

    /** This band, in which some further values pass too. */
    public Band with(double[] values) {
      DoubleStream outside = DoubleStream.of(values).distinct().filter(value -> !passes(value));
      return new Band(
          DoubleStream.concat(
                  DoubleStream.of(ends), outside.flatMap(value -> DoubleStream.of(value, value)))
              .sorted()
              .toArray(),
          sigmas);
    }

    private boolean passes(double value) {
      return IntStream.range(0, ends.length / 2)
          .anyMatch(range -> value >= ends[2 * range] && value <= ends[2 * range + 1]);
    }

    /** The part of it within the tester's limits. */
    public Band inside(SpecLimits limits) {
      DoubleStream.Builder kept = DoubleStream.builder();
      for (int at = 0; at < ends.length; at += 2) {
        if (ends[at] <= limits.high() && ends[at + 1] >= limits.low()) {
          kept.add(Math.max(ends[at], limits.low())).add(Math.min(ends[at + 1], limits.high()));
        }
      }
      double[] inside = kept.build().toArray();
      return inside.length == 0 ? this : new Band(inside, sigmas);
    }
  }

  /** Takes a value for each passing die. A score is NaN where the die has none. */
  double[] scores(double[] values, GroupValues group);

  /** It is -1 for a value under all modes, 1 for one over all, and 0 between two. */
  int side(int wafer, int site, double value);

  /** Whether the sites of a wafer have limits of their own. */
  boolean bySite(int wafer);

  /** Where a die scores less than this; empty where none is scored. */
  Optional<Band> band(int wafer, int site, double score);
}
