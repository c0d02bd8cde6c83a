package dev.waferscreen.internal.read.stdf.records;

import dev.waferscreen.internal.text.Numbers;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** Parses the fields of one ATDF record, by index from 0. One that is left off is empty. */
final class AtdfFields {
  static final long U4 = 0xFFFF_FFFFL;

  private static final Pattern TIME =
      Pattern.compile("(\\d\\d?):(\\d\\d?):(\\d\\d?) +(\\d\\d?)-([A-Z]{3})-(\\d{4}|\\d\\d)");
  private static final List<String> MONTHS =
      List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[+-]?(nan(\\(\\w*\\))?|inf(inity)?|1\\.#[a-z]+\\d*)");

  private final String type;
  private final String[] fields;
  private final long line;

  AtdfFields(String type, String body, char separator, long line) {
    this.type = type;
    this.fields = StringUtils.splitPreserveAllTokens(body, separator);
    this.line = line;
  }

  String raw(int field) {
    return field < fields.length ? fields[field] : "";
  }

  String text(int field) {
    return raw(field).replace('\0', ' ').strip();
  }

  boolean has(int field) {
    return !text(field).isEmpty();
  }

  /** The first character, or a space. */
  char letter(int field) {
    String text = text(field);
    return text.isEmpty() ? ' ' : text.charAt(0);
  }

  char capital(int field) {
    return Character.toUpperCase(letter(field));
  }

  /** A code in upper case, which must be one of the letters or else empty. */
  char code(int field, String letters) {
    String text = text(field).toUpperCase(Locale.ROOT);
    if (text.length() > 1 || !letters.contains(text)) {
      throw wrong(field, "one of the letters " + letters);
    }
    return text.isEmpty() ? ' ' : text.charAt(0);
  }

  /** Turns a field's letters into bits. A letter's index in {@code letters} is its bit. */
  int flags(int field, String letters) {
    String text = text(field).toUpperCase(Locale.ROOT);
    int bits = 0;
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter != ' ' && letter != ',') {
        if (letters.indexOf(letter) < 0) {
          throw wrong(field, "made of the letters " + letters.replace(" ", ""));
        }
        bits |= 1 << letters.indexOf(letter);
      }
    }
    return bits;
  }

  List<String> list(int field) {
    return has(field)
        ? Stream.of(text(field).split(",", -1)).map(String::strip).toList()
        : List.of();
  }

  long whole(int field, long min, long max, long absent) {
    return has(field) ? whole(field, text(field), min, max) : absent;
  }

  /** Parses one number out of a field that may hold a list. */
  long whole(int field, String text, long min, long max) {
    long value = NumberUtils.toLong(text, Long.MIN_VALUE);
    if (value < min || value > max) {
      throw wrong(field, "a whole number from " + min + " to " + max);
    }
    return value;
  }

  /** Parses a number that identifies no die or test, and so counts as absent if it is wrong. */
  long count(int field, long max, long absent) {
    long value = NumberUtils.toLong(text(field), absent);
    return value < 0 || value > max ? absent : value;
  }

  /** An empty field gives 0. */
  float real(int field, int scale) {
    return has(field) ? real(field, text(field), scale) : 0;
  }

  /** One number of a field, divided by ten to the power of the scale. */
  float real(int field, String text, int scale) {
    if (text.isEmpty()) {
      return Float.NaN;
    }
    // Java would also take forms such as 1f and 0x1p3.
    if (StringUtils.containsOnly(text, "0123456789.+-eE")) {
      try {
        return scale == 0
            ? Float.parseFloat(text)
            : (float) (Double.parseDouble(text) * Math.pow(10, -scale));
      } catch (NumberFormatException e) {
        throw wrong(field, "a number");
      }
    }
    if (NOT_FINITE.matcher(text).matches()) {
      return Float.NaN;
    }
    throw wrong(field, "a number");
  }

  /** Seconds since 1970, on the tester's own clock as in STDF; 0 where there is no time. */
  long time(int field) {
    String text = text(field).toUpperCase(Locale.ROOT);
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      if (text.isEmpty() || count(field, U4, -1) >= 0) {
        return count(field, U4, 0);
      }
      throw notATime(field);
    }
    int year = Integer.parseInt(time.group(6));
    try {
      long seconds =
          LocalDateTime.of(
                  year >= 100 ? year : year + (year < 70 ? 2000 : 1900),
                  MONTHS.indexOf(time.group(5)) + 1,
                  Integer.parseInt(time.group(4)),
                  Integer.parseInt(time.group(1)),
                  Integer.parseInt(time.group(2)),
                  Integer.parseInt(time.group(3)))
              .toEpochSecond(ZoneOffset.UTC);
      return seconds < 0 || seconds > U4 ? 0 : seconds;
    } catch (DateTimeException e) {
      throw notATime(field);
    }
  }

  private StdfDamage notATime(int field) {
    return wrong(field, "a time such as 8:23:02 23-JUL-1992");
  }

  StdfDamage wrong(int field, String expected) {
    String symptom = "field %d of the %s is '%s', which is not %s";
    return damage(Numbers.format(symptom, field + 1, type, shown(text(field)), expected));
  }

  StdfDamage damage(String symptom) {
    return StdfDamage.atLine(line, symptom, false);
  }

  /** Short and printable, for a message. */
  static String shown(String text) {
    return StringUtils.abbreviate(text, 40).replaceAll("\\p{Cc}", "?");
  }
}
