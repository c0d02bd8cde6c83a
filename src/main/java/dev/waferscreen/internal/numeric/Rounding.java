package dev.waferscreen.internal.numeric;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;

/** Rounds to significant decimal digits, so that limits are numbers that people can read. */
public final class Rounding {
  public static final int MAX_DIGITS = 15;

  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = DoubleStream.iterate(1, ten -> ten * 10).limit(23).toArray();

  private static final double LOG10_OF_2 = 0.30102999566398120;

  /** A few steps of a float, as a share of its value. */
  private static final double FLOAT_STEPS = 0x1p-22;

  private Rounding() {}

  /**
   * The number with the fewest digits between two values, and of those the nearest to their middle.
   * It keeps clear of both, so that neither changes sides when it is stored as a float. Where no
   * number lies between them, it is the upper one.
   */
  public static double roundest(double below, double above) {
    double middle = below / 2 + above / 2;
    double half = above / 2 - below / 2;
    if (Math.abs(middle) <= half / 2) {
      return 0;
    }
    double low = below + Math.min(half / 2, Math.abs(below) * FLOAT_STEPS);
    double high = above - Math.min(half / 2, Math.abs(above) * FLOAT_STEPS);
    for (int digits = 1; digits <= MAX_DIGITS; digits++) {
      double round = significant(middle, digits);
      if (round > low && round < high) {
        return round;
      }
    }
    return above;
  }

  /** How many significant digits it takes to write a number. */
  public static int digits(double value) {
    int digits = 1;
    while (digits < MAX_DIGITS && significant(value, digits) != value) {
      digits++;
    }
    return digits;
  }

  /** The nearest double to {@code value}'s exact decimal expansion, rounded half to even. */
  public static double significant(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return value;
    }
    double size = Math.abs(value);
    int shift = digits - 1 - (int) Math.floor(Math.getExponent(size) * LOG10_OF_2);
    if (shift > 0 && shift < TENS.length) {
      if (size * TENS[shift] >= TENS[digits]) {
        shift--;
      }
      double shifted = size * TENS[shift];
      double whole = Math.rint(shifted);
      // The product may be off by half a unit in the last place, which matters only beside a tie.
      if (0.5 - Math.abs(shifted - whole) > shifted * 0x1p-51) {
        return Math.copySign(whole / TENS[shift], value);
      }
    }
    return new BigDecimal(value)
        .round(new MathContext(digits, RoundingMode.HALF_EVEN))
        .doubleValue();
  }
}
