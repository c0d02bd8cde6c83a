package dev.waferscreen.internal.read.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value that a tester has marked as failing, passing or alarmed, such as {@code 36.3(F)} or
 * {@code *36.3}.
 *
 * @param number the cell without its mark
 * @param certain false where the mark could be a unit or belong to a name, as in {@code 4.7 F}
 */
record FailMark(String number, boolean certain) {
  private static final String MARK =
      "(?:[(\\[<](?:[FAPHL*!]|(?i:f|fail|failed|pass|alarm|hi|high|lo|low))[)\\]>]"
          + "|\\*{1,3}|!|(?i:fail|failed|pass))";
  private static final String NUMBER = "([+\\-\u2212]?[\\d.,]+(?:[eE][+-]?\\d+)?)";
  private static final Pattern CERTAIN =
      Pattern.compile(NUMBER + "(?:\\s*" + MARK + "|\\s+P)|" + MARK + ":?\\s*" + NUMBER);
  private static final Pattern UNCERTAIN =
      Pattern.compile(NUMBER + "[\\s_/]*F|(?:[FAP][\\s:]+|F(?=.*[.,]))" + NUMBER);

  private static final Pattern PASSING = Pattern.compile("(?i)p|alarm|(?<!f)a");

  /** Null if the cell is not a number with a mark. */
  static @Nullable FailMark of(String cell) {
    Matcher match = CERTAIN.matcher(cell);
    boolean certain = match.matches();
    if (!certain && !match.usePattern(UNCERTAIN).matches()) {
      return null;
    }
    String number = match.group(match.group(1) == null ? 2 : 1);
    return CellKind.of(number).isNumber() ? new FailMark(number, certain) : null;
  }

  /** Whether a cell with a mark says that its test failed. */
  static boolean fails(String cell) {
    return !PASSING.matcher(cell).find() && of(cell) != null;
  }

  /** Whether a cell is a number, with a mark or without. */
  static boolean isValue(String cell) {
    CellKind kind = CellKind.of(cell);
    return kind.isNumber() || (kind == CellKind.TEXT && of(cell) != null);
  }
}
