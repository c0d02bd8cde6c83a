package dev.waferscreen.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers as people read them. */
public final class Numbers {
  /** The digits that a tester has. */
  private static final int LIMIT_DIGITS = 7;

  /** A number with no more digits than these was chosen, and is no remnant of arithmetic. */
  private static final int CHOSEN_DIGITS = 12;

  private static final int ALL_DIGITS = 17;

  private Numbers() {}

  /** A count with its noun, such as "1 wafer" or "2 batches". */
  public static String of(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : noun.endsWith("ch") ? "es" : "s");
  }

  /**
   * Shows the ends of an interval with as many more digits as it takes to tell them apart. A round
   * limit keeps all of its own.
   */
  public static DoubleFunction<String> apart(double low, double high) {
    int digits =
        IntStream.range(LIMIT_DIGITS, ALL_DIGITS)
            .filter(some -> high == Math.nextUp(low) || !limit(low, some).equals(limit(high, some)))
            .findFirst()
            .orElse(ALL_DIGITS);
    return value ->
        limit(value, CHOSEN_DIGITS).equals(limit(value, ALL_DIGITS))
            ? limit(value, ALL_DIGITS)
            : limit(value, digits);
  }

  /** Enough digits to show the way between two numbers to about a hundredth. */
  public static int digitsToTell(double one, double other) {
    double size = Math.max(Math.abs(one), Math.abs(other)) / Math.abs(other - one);
    int most = one == other ? LIMIT_DIGITS : CHOSEN_DIGITS;
    return size > 0.1 ? (int) Math.min(most, 4 + Math.log10(size)) : 3;
  }

  /** Files that programs read keep every digit. */
  public static String limit(double value) {
    return limit(value, LIMIT_DIGITS);
  }

  static String limit(double value, int digits) {
    if (!Double.isFinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded =
        new BigDecimal(Double.toString(value)).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale();
    if (exponent > -4 && exponent < 10) {
      return rounded.toPlainString();
    }
    String shifted = rounded.movePointLeft(exponent - 1) + "e" + (exponent - 1);
    return rounded.toString().contains("E") ? Names.lower(rounded.toString()) : shifted;
  }

  /** A text that is formatted alike in every locale. */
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

  /** Never rounded to 0% or 100% unless it is. */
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
