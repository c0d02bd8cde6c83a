package dev.waferscreen.internal.read.stdf.records;

import dev.waferscreen.internal.text.Names;
import java.util.regex.Pattern;

/**
 * A unit without its prefix. For mV, the base is V and the scale is 3. As with STDF's RES_SCAL, the
 * written value is the value in base units times 10^scale.
 */
record AtdfUnits(String base, int scale) {
  static final AtdfUnits NONE = new AtdfUnits("", 0);

  /** These only seem to start with a prefix. */
  private static final Pattern WORDS =
      Pattern.compile(
          "fails?|flag|freq|ft|gain|gauss|kelvin|meter|mho|mils?|min|mol|n/a|none|num(ber)?|pass"
              + "|pct|percent|pixels?|pp[bm]|psi|temp|tesla|ticks|times?|torr|ui|unit(s|less)?");

  /**
   * Takes the prefix off. A lone letter, such as {@code m} or {@code K}, is a unit of its own
   * unless the record's stated scale is that of the prefix.
   */
  static AtdfUnits ofPrefixed(String units, long statedScale) {
    int scale = units.isEmpty() ? 0 : scale(units.charAt(0));
    boolean isWord =
        units.length() == 1 ? !units.equals("%") : WORDS.matcher(Names.lower(units)).matches();
    return scale == 0 || (isWord && statedScale != scale)
        ? new AtdfUnits(units, 0)
        : new AtdfUnits(units.substring(1), scale);
  }

  private static int scale(char prefix) {
    return switch (prefix) {
      case 'f' -> 15;
      case 'p' -> 12;
      case 'n' -> 9;
      case 'u', '\u00b5', '\u03bc' -> 6;
      case 'm' -> 3;
      case '%' -> 2;
      case 'K', 'k' -> -3;
      case 'M' -> -6;
      case 'G' -> -9;
      case 'T' -> -12;
      default -> 0;
    };
  }
}
