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
 * What was set for a run, besides its step, as the file writes it. Each is empty where unknown.
 *
 * @param condition the test program, or a corner or the like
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

  /** Temperatures that lie no further apart, in degrees Celsius, are one. */
  public static final int SAME_DEGREES = 10;

  /** Stands between several conditions. */
  public static final String AND = "\n";

  /** The conditions as one word. A new revision of a program is the same test. */
  public String conditions() {
    return word(
        condition
            .lines()
            .map(one -> REVISION.matcher(one.strip()).replaceFirst(""))
            .collect(Collectors.joining("_")));
  }

  /** Whether this is the setup that the end of a step's name stands for, as 125C does. */
  public boolean isCalled(String name) {
    OptionalInt asked = new RunSetup(StringUtils.substringBefore(name, "_"), "", "").celsius();
    boolean warm =
        (asked.isPresent() && celsius().isPresent())
            ? Math.abs(asked.getAsInt() - celsius().getAsInt()) <= SAME_DEGREES
            : word(temperature).equalsIgnoreCase(StringUtils.substringBefore(name, "_"));
    String rest = StringUtils.substringAfter(name, "_");
    return name.equalsIgnoreCase(conditions())
        || (warm && (rest.isEmpty() || rest.equalsIgnoreCase(conditions())));
  }

  /** The temperature in whole degrees Celsius, where it is a number or that of the room. */
  public OptionalInt celsius() {
    String text = Names.lower(temperature.strip());
    Matcher number = DEGREES.matcher(text);
    if (!number.matches()) {
      return ROOM.matcher(text).matches() ? OptionalInt.of(ROOM_CELSIUS) : OptionalInt.empty();
    }
    double degrees =
        Double.parseDouble(number.group(2).replace(',', '.'))
            * (number.group(1).matches("\\+?") ? 1 : -1);
    return OptionalInt.of(
        (int)
            Math.round(
                switch (number.group(3)) {
                  case "f" -> (degrees - 32) / 1.8;
                  case "k" -> degrees - 273.15;
                  default -> degrees;
                }));
  }

  /** One of the texts as it can stand in a name, without letter case and padding. */
  public static String word(String text) {
    String bare = text.strip();
    return NOTHING.matcher(Names.lower(bare)).matches()
        ? ""
        : KeyText.number(bare).toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}.+-]+", "_");
  }
}
