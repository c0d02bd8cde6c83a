package dev.waferscreen.internal.text;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleToIntFunction;

/**
 * Writes values with SI prefixes, as engineers do: 0.000124 in the unit "a" becomes 124 µA. A unit
 * that we do not know stays as it is.
 */
public final class SiPrefixes {
  /** The units of a share that is stored as 0.98, and written as 98 %. */
  public static final String FRACTION = "fraction";

  private static final List<String> PREFIXES =
      List.of("f", "p", "n", "\u00b5", "m", "", "k", "M", "G");

  /** The spellings of each unit. A capital S is seconds to one tester and siemens to another. */
  private static final Map<String, String> UNITS =
      Map.of(
          "A", "(?i)a|amps?|amperes?",
          "V", "(?i)v|volts?",
          "\u03a9", "(?i)ohms?|\u03a9|\u2126",
          "Hz", "(?i)hz|hertz",
          "s", "s|(?i)secs?|seconds?",
          "S", "S",
          "F", "f|(?i)farads?",
          "W", "(?i)w|watts?");

  private SiPrefixes() {}

  /** A unit with a prefix, and the power of ten that takes a value to it from the tester's unit. */
  public record Scale(String unit, int power) {
    public double factor() {
      return Math.pow(10, power);
    }
  }

  /** The prefix that suits a chart's axis with these ends. */
  public static Scale ofAxis(double from, double to, String units) {
    double size = Math.min(Double.MAX_VALUE, Math.max(Math.abs(from), Math.abs(to)));
    return scale(BigDecimal.valueOf(size), units);
  }

  private static Scale scale(BigDecimal value, String units) {
    if (units.equals(FRACTION)) {
      return new Scale("%", 2);
    }
    for (int length = 0; length <= Math.min(1, units.length()); length++) {
      String prefix =
          units.substring(0, length).replaceFirst("[u\u03bc]", "\u00b5").replace("K", "k");
      String rest = units.substring(length);
      // A bare F may be Fahrenheit, but pF is not.
      String spelled = length == 1 && rest.equals("F") ? "f" : rest;
      for (Map.Entry<String, String> unit : UNITS.entrySet()) {
        if (PREFIXES.contains(prefix)
            && spelled.matches(unit.getValue())
            && isClear(prefix, rest)) {
          int given = PREFIXES.indexOf(prefix);
          int thousands =
              value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, 3);
          int chosen = Math.max(0, Math.min(PREFIXES.size() - 1, given + thousands));
          return new Scale(PREFIXES.get(chosen) + unit.getKey(), 3 * (given - chosen));
        }
      }
    }
    return new Scale(units, 0);
  }

  /**
   * Whether a prefix is unambiguous. A tester that writes in one letter case confuses milli and
   * mega, and fs can also mean full scale.
   */
  private static boolean isClear(String prefix, String unit) {
    return switch (prefix) {
      case "M" -> unit.matches("Hz|Ohms?|ohms?|\u03a9|\u2126");
      case "m" -> !unit.matches("hz|ohms?");
      case "f" -> unit.matches("[AF]");
      default -> true;
    };
  }

  /** A test's value or limit to seven significant digits, with its unit. */
  public static String write(double value, String units) {
    return write(value, Numbers.LIMIT_DIGITS, units);
  }

  /** A format for the two ends of an interval, with enough digits to tell them apart. */
  public static DoubleFunction<String> apart(double low, double high, String units) {
    DoubleToIntFunction digits = Numbers.digitsApart(low, high);
    return value -> write(value, digits.applyAsInt(value), units);
  }

  public static String write(double value, int digits, String units) {
    String number = Numbers.limit(value, digits);
    if (units.isEmpty() || !Double.isFinite(value)) {
      return number;
    }
    BigDecimal rounded = Numbers.rounded(value, digits);
    Scale scale = scale(rounded, units);
    BigDecimal scaled = rounded.scaleByPowerOfTen(scale.power).stripTrailingZeros();
    boolean plain = scale.power != 0 && Math.abs(scaled.precision() - scaled.scale()) < 7;
    return (plain
        ? scaled.toPlainString() + " " + scale.unit
        : number + " " + (scale.power == 0 ? scale.unit : units));
  }
}
