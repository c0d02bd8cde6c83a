package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import dev.waferscreen.internal.text.Names;
import java.util.Set;
import java.util.regex.Pattern;

/** What a cell looks like. It can be told before the decimal mark of the file is known. */
enum CellKind {
  MISSING(Decimal.AUTO),
  /** 12. */
  WHOLE(Decimal.AUTO),
  /** 1e-5 or inf. */
  REAL(Decimal.AUTO),
  /** 0.5. */
  POINT(Decimal.POINT),
  /** 0,5. */
  COMMA(Decimal.COMMA),
  /** 1.234, which may also be a thousand and more. */
  POINT_OR_GROUP(Decimal.POINT),
  /** 1,234, likewise. */
  COMMA_OR_GROUP(Decimal.COMMA),
  /** 1,234.5 or 1,234,567. */
  GROUPED_POINT(Decimal.POINT),
  /** 1.234,5 or 1.234.567. */
  GROUPED_COMMA(Decimal.COMMA),
  TEXT(Decimal.AUTO);

  private static final Set<String> NO_VALUE =
      Set.of(
          "na", "n/a", "n.a.", "nan", "-nan", "#n/a", "#na", "-", "--", "\u2013", "\u2014", "null",
          "none", "<na>");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern WITH_COMMAS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern WITH_POINTS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
  private static final Pattern WITH_SPACES =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([ '\u2019\u00a0\u202f]\\d{3})+([.,]\\d*)?");
  private static final Pattern SPACES = Pattern.compile("[ '\u2019\u00a0\u202f]");

  /** A long holds this many digits. */
  private static final int WHOLE_DIGITS = 18;

  /** The decimal mark that such a cell suggests, or AUTO if it has none. */
  final Decimal mark;

  CellKind(Decimal mark) {
    this.mark = mark;
  }

  /** The cell must have no padding. */
  static CellKind of(String cell) {
    if (cell.isEmpty()) {
      return MISSING;
    }
    CellKind plain = plain(cell);
    if (plain != TEXT) {
      return plain;
    }
    if (NO_VALUE.contains(Names.lower(cell))) {
      return MISSING;
    }
    if (cell.charAt(0) == '\u2212') {
      return of("-" + cell.substring(1));
    }
    if (WITH_SPACES.matcher(cell).matches()) {
      return plain(SPACES.matcher(cell).replaceAll(""));
    }
    if (WITH_COMMAS.matcher(cell).matches()) {
      return GROUPED_POINT;
    }
    return WITH_POINTS.matcher(cell).matches()
        ? GROUPED_COMMA
        : INFINITE.matcher(cell).matches() ? REAL : TEXT;
  }

  /**
   * Recognizes {@code [sign]digits[mark digits][exponent]}. Nearly every cell has this form, so it
   * is scanned by hand and not by a pattern.
   */
  private static CellKind plain(String cell) {
    int first = afterSign(cell, 0);
    int mark = afterDigits(cell, first);
    boolean marked = mark < cell.length() && (cell.charAt(mark) == '.' || cell.charAt(mark) == ',');
    int end = marked ? afterDigits(cell, mark + 1) : mark;
    if (end - first == (marked ? 1 : 0)) {
      return TEXT;
    }
    boolean exponent = end < cell.length();
    if (exponent) {
      int digits = afterSign(cell, end + 1);
      if ((cell.charAt(end) | ' ') != 'e'
          || digits == cell.length()
          || afterDigits(cell, digits) < cell.length()) {
        return TEXT;
      }
    }
    if (!marked) {
      return exponent || end - first > WHOLE_DIGITS ? REAL : WHOLE;
    }
    boolean mayGroup =
        !exponent
            && end - mark == 4
            && mark > first
            && mark - first <= 3
            && cell.charAt(first) != '0';
    if (cell.charAt(mark) == '.') {
      return mayGroup ? POINT_OR_GROUP : POINT;
    }
    return mayGroup ? COMMA_OR_GROUP : COMMA;
  }

  private static int afterSign(String cell, int at) {
    return at < cell.length() && (cell.charAt(at) == '-' || cell.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String cell, int from) {
    int at = from;
    while (at < cell.length() && cell.charAt(at) >= '0' && cell.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  boolean isNumber() {
    return this != MISSING && this != TEXT;
  }

  /** Whether the mark could as well be a thousands separator. */
  boolean isAmbiguous() {
    return this == POINT_OR_GROUP || this == COMMA_OR_GROUP;
  }

  /** A cell's own decimal mark wins where it is clear. Gives {@code absent} for no number. */
  static double parse(String cell, Decimal ofFile, double absent) {
    CellKind kind = of(cell);
    Decimal decimal = kind == POINT || kind == COMMA ? kind.mark : ofFile;
    return kind.isNumber() ? Double.parseDouble(plainNumber(cell, decimal)) : absent;
  }

  /** Rewrites a number from a file with this decimal mark, so that Java can parse it. */
  static String plainNumber(String cell, Decimal decimal) {
    String number =
        decimal == Decimal.COMMA ? cell.replace(".", "").replace(',', '.') : cell.replace(",", "");
    if (plain(number) != TEXT) {
      return number;
    }
    number = SPACES.matcher(number).replaceAll("").replace('\u2212', '-');
    return INFINITE.matcher(number).matches()
        ? (number.startsWith("-") ? "-Infinity" : "Infinity")
        : number;
  }
}
