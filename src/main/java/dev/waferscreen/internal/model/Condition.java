package dev.waferscreen.internal.model;

import dev.waferscreen.internal.text.SiPrefixes;
import java.io.Serializable;
import java.util.function.DoubleFunction;

/**
 * A test whose value must be inside, or else outside, {@code [low, high)} in the tester's units.
 */
public record Condition(String test, double low, double high, boolean inside)
    implements Serializable {
  /** A missing value meets no condition, not even one that holds outside its interval. */
  @SuppressWarnings("ShortCircuitBoolean")
  public boolean holds(double value) {
    // Without short circuits, because a branch on half of the dies would be mispredicted.
    return Double.isFinite(value) & ((value >= low & value < high) == inside);
  }

  /** The condition as an engineer writes it. Without units, the numbers get no prefix. */
  public String describe(String units) {
    DoubleFunction<String> number = SiPrefixes.apart(low, high, units);
    if (inside && high == Math.nextUp(low)) {
      return test + " = " + number.apply(low);
    }
    if (!inside) {
      return test + " < " + number.apply(low) + " or >= " + number.apply(high);
    }
    if (high == Double.POSITIVE_INFINITY) {
      return test + " >= " + number.apply(low);
    }
    String from = low == Double.NEGATIVE_INFINITY ? "" : number.apply(low) + " <= ";
    return from + test + " < " + number.apply(high);
  }
}
