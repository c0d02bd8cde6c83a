package dev.waferscreen.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Formats numbers for people, alike in every locale. Files for programs keep every digit. */
public final class Numbers {
  /** The significant digits of a tester's 32-bit floats. */
  static final int LIMIT_DIGITS = 7;

  /** A number of so few digits was chosen as a round one, and is not the result of arithmetic. */
  private static final int CHOSEN_DIGITS = 12;

  private static final int ALL_DIGITS = 17;

  private Numbers() {}

  /** A count with its noun, such as "1 wafer" or "2 batches". */
  public static String of(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : noun.endsWith("ch") ? "es" : "s");
  }

  /**
   * The digits for the two ends of an interval: as many as it takes to tell them apart. A round
   * limit keeps all its digits.
   */
  static DoubleToIntFunction digitsApart(double low, double high) {
    int digits =
        IntStream.range(LIMIT_DIGITS, ALL_DIGITS)
            .filter(
                count -> high == Math.nextUp(low) || !limit(low, count).equals(limit(high, count)))
            .findFirst()
            .orElse(ALL_DIGITS);
    return value ->
        limit(value, CHOSEN_DIGITS).equals(limit(value, ALL_DIGITS)) ? ALL_DIGITS : digits;
  }

  /** The significant digits that show the difference between two numbers to about 1% of it. */
  public static int digitsToTell(double first, double second) {
    double size = Math.max(Math.abs(first), Math.abs(second)) / Math.abs(second - first);
    int most = first == second ? LIMIT_DIGITS : CHOSEN_DIGITS;
    return size > 0.1 ? (int) Math.min(most, 4 + Math.log10(size)) : 3;
  }

  /** A test's value or limit, to seven significant digits. */
  public static String limit(double value) {
    return limit(value, LIMIT_DIGITS);
  }

  static String limit(double value, int digits) {
    if (!Double.isFinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = rounded(value, digits);
    int exponent = rounded.precision() - rounded.scale();
    if (exponent > -4 && exponent < 10) {
      return rounded.toPlainString();
    }
    String shifted = rounded.movePointLeft(exponent - 1) + "e" + (exponent - 1);
    return rounded.toString().contains("E") ? Names.lower(rounded.toString()) : shifted;
  }

  static BigDecimal rounded(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
  }

  /** {@link String#format} in the root locale. */
  public static String format(String format, @Nullable Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  public static String count(long value) {
    return format("%,d", value);
  }

  /** A kappa or the like; a dash where it is undefined. */
  public static String ratio(double value) {
    return Double.isNaN(value) ? "-" : format("%.3f", value);
  }

  /** A share as a percentage, with enough decimals that it is never rounded to 0% or 100%. */
  public static String percent(double share) {
    if (Double.isNaN(share)) {
      return "-";
    }
    double gap = Math.min(share, 1 - share);
    int decimals = gap <= 0 ? 0 : Math.max(1, (int) Math.ceil(-Math.log10(100 * gap)) + 1);
    return format("%." + decimals + "f%%", 100 * share);
  }

  /** Escapes per million, rounded up. */
  public static String dppm(double value) {
    return Double.isNaN(value) ? "-" : count((long) Math.ceil(value));
  }

  public static String cutoff(double value) {
    return value == Double.POSITIVE_INFINITY ? "none" : limit(value);
  }

  /** Such as "2 files and 1 table", where so many of the inputs are tables of a catalog. */
  public static String ofInputs(int inputs, int tables) {
    String files = of(inputs - tables, "file");
    return tables == 0 ? files : (inputs == tables ? "" : files + " and ") + of(tables, "table");
  }
}
