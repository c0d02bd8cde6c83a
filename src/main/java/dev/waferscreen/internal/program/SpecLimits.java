package dev.waferscreen.internal.program;

import java.io.Serializable;

/** The tester's limits of one test. An end without a limit is infinite. */
public record SpecLimits(double low, double high) implements Serializable {
  public static final SpecLimits NONE =
      new SpecLimits(TestDefinition.NO_LOW, TestDefinition.NO_HIGH);

  /** Compares as floats, since STDF stores limits so, and a value on a limit must pass. */
  public boolean fail(double value) {
    return (float) value < (float) low || (float) value > (float) high;
  }

  /** The limits that pass whatever one of the two passes. */
  public SpecLimits widest(SpecLimits other) {
    return new SpecLimits(Math.min(low, other.low), Math.max(high, other.high));
  }
}
