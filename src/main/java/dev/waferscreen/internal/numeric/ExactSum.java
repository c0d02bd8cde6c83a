package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A sum of doubles, or of their squares, in one long fixed-point number (a Kulisch accumulator). A
 * floating-point sum would depend on the order of the dies, and with it the last digits of every
 * limit.
 */
final class ExactSum implements Serializable {

  /** Every finite double is a whole multiple of two to the minus this. */
  private static final int UNIT = 1074;

  private static final int DIGIT = 32;
  private static final long DIGIT_MASK = 0xFFFFFFFFL;

  /** An addition moves a digit by less than 2^33, so this many cannot overflow it. */
  private static final int CARRY_EVERY = 1 << 28;

  /** Base 2^32 with room to spare, least first, in units of 2^(-UNIT * power). */
  private final long[] digits;

  private final int power;
  private int sinceCarry;

  /** A sum of first or of second powers. */
  ExactSum(int power) {
    this.power = power;
    this.digits = new long[66 * power + 3];
  }

  void add(double value) {
    long sign = Double.doubleToRawLongBits(value) >> 63;
    addAt((mantissa(value) ^ sign) - sign, position(value) + UNIT * (power - 1));
  }

  /** Only a sum of second powers has room for a square. */
  void addSquare(double value) {
    long mantissa = mantissa(value);
    long low = mantissa * mantissa;
    addAt(low & ((1L << 53) - 1), 2 * position(value));
    addAt((Math.multiplyHigh(mantissa, mantissa) << 11) | (low >>> 53), 2 * position(value) + 53);
  }

  private static long mantissa(double value) {
    long fraction = Double.doubleToRawLongBits(value) & ((1L << 52) - 1);
    return Math.getExponent(value) < Double.MIN_EXPONENT ? fraction : fraction | (1L << 52);
  }

  private static int position(double value) {
    return Math.max(Math.getExponent(value) - Double.MIN_EXPONENT, 0);
  }

  private void addAt(long amount, int position) {
    int digit = position / DIGIT;
    int shift = position % DIGIT;
    long upper = amount >> (DIGIT - shift);
    digits[digit] += (amount << shift) & DIGIT_MASK;
    digits[digit + 1] += upper & DIGIT_MASK;
    digits[digit + 2] += upper >> DIGIT;
    if (++sinceCarry == CARRY_EVERY) {
      carry();
    }
  }

  void merge(ExactSum other) {
    carry();
    for (int i = 0; i < digits.length; i++) {
      digits[i] += other.digits[i];
    }
    carry();
  }

  private void carry() {
    for (int i = 0; i + 1 < digits.length; i++) {
      digits[i + 1] += digits[i] >> DIGIT;
      digits[i] &= DIGIT_MASK;
    }
    sinceCarry = 0;
  }

  BigDecimal value() {
    BigInteger units = BigInteger.ZERO;
    for (int i = digits.length - 1; i >= 0; i--) {
      units = units.shiftLeft(DIGIT).add(BigInteger.valueOf(digits[i]));
    }
    if (units.signum() == 0) {
      return BigDecimal.ZERO;
    }
    int zeros = Math.min(units.getLowestSetBit(), UNIT * power);
    int halvings = UNIT * power - zeros;
    BigInteger fives = BigInteger.valueOf(5).pow(halvings);
    return new BigDecimal(units.shiftRight(zeros).multiply(fives), halvings);
  }
}
