package dev.waferscreen.core;

import java.io.Serializable;
import java.util.function.DoubleFunction;

/**
 * A candidate indicator column: a test with the interval {@code [low, high)} in the tester's units.
 *
 * @param inside whether it is active inside the interval or outside it
 * @param points what it adds to the score of a die for which it is active
 * @param nPos the defective training dies for which it is active
 * @param nNeg the good training dies for which it is active
 */
public record Cic(
    String test, double low, double high, boolean inside, int points, long nPos, long nNeg)
    implements Serializable {

  /** A missing value is never a hit, not even of a Cic that is active outside its interval. */
  @SuppressWarnings("ShortCircuitBoolean")
  public boolean active(double value) {
    // Without short circuits, because a branch on half of the dies would be mispredicted.
    return Double.isFinite(value) & ((value >= low & value < high) == inside);
  }

  /** The condition as an engineer writes it, with each limit shown by {@code number}. */
  public String condition(DoubleFunction<String> number) {
    if (inside && high == Math.nextUp(low)) {
      return test + " = " + number.apply(low);
    }
    if (!inside) {
      return test + " < " + number.apply(low) + " or >= " + number.apply(high);
    }
    if (high == Double.POSITIVE_INFINITY) {
      return test + " >= " + number.apply(low);
    }
    return (low == Double.NEGATIVE_INFINITY ? "" : number.apply(low) + " <= ")
        + test
        + " < "
        + number.apply(high);
  }
}
