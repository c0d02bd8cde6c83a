package dev.waferscreen.internal.program;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * The settings of a tester's run besides its step, as the file writes them. Each is empty where
 * unknown. They tell a retest from a different test of the same dies.
 *
 * @param condition the test program, corner and the like, one on each line
 * @param device the product
 */
public record RunSetup(String temperature, String condition, String device)
    implements Serializable {
  public static final RunSetup UNKNOWN = new RunSetup("", "", "");

  private static final Pattern REVISION =
      Pattern.compile("(?i)(?<=.)([ _.-](v|r|ver)[ _.]?\\d|[ _.-]?rev)[\\w.]{0,8}$");
  private static final Pattern DEGREES =
      Pattern.compile(
          "([+mn\u2212-]?)\\s*(\\d{1,4}(?:[.,]\\d+)?)\\s*(?:deg(?:rees?)?|\\P{ASCII}{0,2})\\s*([cfk]?)");
  private static final Pattern ROOM = Pattern.compile("room.*|amb(ient)?|rt");
  private static final Pattern NOTHING = Pattern.compile("n/?a|none|null|nan|unknown|-+");
  private static final int ROOM_CELSIUS = 25;

  /** Temperatures within this many degrees Celsius count as the same. */
  public static final int SAME_DEGREES = 10;

  /** Stands between several conditions. */
  public static final String AND = "\n";

  /** The conditions as one word, without revisions: {@code sort_v2} becomes {@code SORT}. */
  public String conditions() {
    return word(
        condition
            .lines()
            .map(line -> REVISION.matcher(line.strip()).replaceFirst(""))
            .collect(Collectors.joining("_")));
  }

  /** Whether the end of a step's name, such as 125C, HOT or 125C_SORT, describes this setup. */
  public boolean isCalled(String name) {
    String first = StringUtils.substringBefore(name, "_");
    String rest = StringUtils.substringAfter(name, "_");
    OptionalInt named = new RunSetup(first, "", "").celsius();
    boolean sameTemperature =
        (named.isPresent() && celsius().isPresent())
            ? Math.abs(named.getAsInt() - celsius().getAsInt()) <= SAME_DEGREES
            : word(temperature).equalsIgnoreCase(first);
    return name.equalsIgnoreCase(conditions())
        || (sameTemperature && (rest.isEmpty() || rest.equalsIgnoreCase(conditions())));
  }

  /** The temperature in whole degrees Celsius, if it is a number or means room temperature. */
  public OptionalInt celsius() {
    String text = Names.lower(temperature.strip());
    Matcher number = DEGREES.matcher(text);
    if (!number.matches()) {
      return ROOM.matcher(text).matches() ? OptionalInt.of(ROOM_CELSIUS) : OptionalInt.empty();
    }
    double degrees =
        Double.parseDouble(number.group(2).replace(',', '.'))
            * (number.group(1).matches("\\+?") ? 1 : -1);
    double celsius =
        switch (number.group(3)) {
          case "f" -> (degrees - 32) / 1.8;
          case "k" -> degrees - 273.15;
          default -> degrees;
        };
    return OptionalInt.of((int) Math.round(celsius));
  }

  /** A setting in upper case and fit for a name. Placeholders such as n/a become empty. */
  public static String word(String text) {
    String bare = text.strip();
    return NOTHING.matcher(Names.lower(bare)).matches()
        ? ""
        : KeyText.number(bare).toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}.+-]+", "_");
  }
}
