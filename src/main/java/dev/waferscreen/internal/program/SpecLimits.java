package dev.waferscreen.internal.program;

import java.io.Serializable;

/** The tester's limits of one test. An end without a limit is infinite. */
public record SpecLimits(double low, double high) implements Serializable {
  public static final SpecLimits NONE =
      new SpecLimits(TestDefinition.NO_LOW, TestDefinition.NO_HIGH);

  /** A limit that was stored as a float must not fail a value that lies on it. */
  public boolean fail(double value) {
    return (float) value < (float) low || (float) value > (float) high;
  }

  /** The limits that pass whatever one of the two passes. */
  public SpecLimits widest(SpecLimits other) {
    return new SpecLimits(Math.min(low, other.low), Math.max(high, other.high));
  }
}
