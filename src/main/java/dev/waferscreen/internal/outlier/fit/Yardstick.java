package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.domain.SpecLimits;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.DoubleStream;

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

  /** Whether the sites of a wafer have limits of their own. */
  boolean bySite(int wafer);

  /** Where a die scores less than this; empty where none is scored. */
  Optional<Band> band(int wafer, int site, double score);
}
