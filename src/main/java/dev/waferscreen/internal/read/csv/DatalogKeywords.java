package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.TestAttribute;
import java.util.regex.Pattern;

/** The words by which summaries and rows of units are recognized in a datalog. */
final class DatalogKeywords {
  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)[#\\s]*(site ?\\d+[ _])?((sub|grand)?[ _]?totals?|sum|count|mean|average|avg|median"
              + "|min(imum)?|max(imum)?|std|st(d|andard)?[ ._]{0,2}dev(iation)?|sigma|[cp]pk?"
              + "|range|variance|yield|q[13]|iqr|\\d\\d?%|(fail|pass)[ _]?(count|rate))"
              + "([ _]value|[ _]?\\(.*\\))?[ .:%]*");
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(?<![a-z])(summary|statistics?|totals?|counts?|qty|quantity|yield|percent(age)?|pct"
              + "|mean|average|cpk|tested)(?![a-z])|^%$|^(hard|soft|[hs]w?)? ?bin ?\\[?\\d");
  private static final Pattern COUNT =
      Pattern.compile("total|count|qty|quantity|yield%?|percent(age)?|pct|%|mean|cpk");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[]?([fpnu\u00b5\u03bcmkg]?(v|a|s|f|h|w|m|r|hz|ohms?|\u03a9|\u2126|sec\\.?|volts?|amps?)(/\\w+|rms|pp)?|db[mc]?|%|ppm|lsb|bits?|codes?|(deg|\u00b0)"
              + " ?[cf]?|[ck]|units?)[)\\]]?");
  private static final Pattern RESULT =
      Pattern.compile("(?i).*\\d.*|[fp*]|fail(ed)?|pass(ed)?|(over|under)(flow|range)?");

  private DatalogKeywords() {}

  /** Whether a whole cell names a statistic, such as Mean or Cpk. */
  static boolean isStatistic(String cell) {
    return STATISTIC.matcher(cell).matches();
  }

  /** Whether a cell has a word of summaries in it, as "Bin summary" and "Total tested" do. */
  static boolean isOfSummary(String cell) {
    return SUMMARY.matcher(cell).find();
  }

  /** Whether a column of this name counts dies, as in a table of bins. */
  static boolean isCount(String cell) {
    return COUNT.matcher(ColumnNames.plain(cell)).matches();
  }

  static boolean isUnit(String cell) {
    return UNIT.matcher(cell).matches();
  }

  /**
   * Whether it is safe to advise {@code --missing} for a text. Blanking FAIL or 12.5? would lose a
   * result, and blanking Mean or mA would make a die of its row.
   */
  static boolean mayMeanNoValue(String cell) {
    boolean spreadsheetError = cell.startsWith("#");
    return spreadsheetError
        || !(RESULT.matcher(cell).matches()
            || isUnit(cell)
            || isStatistic(cell)
            || isOfSummary(cell)
            || TestAttribute.of(cell).isPresent());
  }
}
