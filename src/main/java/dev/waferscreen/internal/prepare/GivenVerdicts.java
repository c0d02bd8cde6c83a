package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.column.VerdictHint;
import dev.waferscreen.internal.read.die.VerdictResolver;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;

/**
 * Applies what {@code --passed} and {@code --good} say of the tester's verdicts. It is applied to
 * each test of a part before the steps are joined, since a bin that now passes could otherwise hide
 * a later fail.
 *
 * @param passed a condition in SQL; empty for none
 */
record GivenVerdicts(String passed, Labelling labelling) {
  /** A text, a quoted name or a word of SQL. */
  private static final Pattern TOKEN = Pattern.compile("'[^']*'|\"[^\"]*\"|(`[^`]*`)+|\\w+");

  /** Before the steps are joined. A condition that reads a test must wait for {@link #onDies}. */
  RawDies onRows(RawDies given, ReadOptions options) {
    RawDies rows = withGoodBins(given);
    Set<String> read = columnsRead(rows);
    if (read.isEmpty() || !Collections.disjoint(read, rows.tests(options))) {
      return rows;
    }
    boolean onBins = read.stream().allMatch(column -> isBin(rows, column));
    return VerdictResolver.withCondition(rows, expr(passed), onBins, Verdicts.of(rows).stated());
  }

  /** After the steps are joined, when the condition can read the tests of any step. */
  RawDies onDies(RawDies dies, Warnings warnings) {
    Column failed = Verdicts.of(dies).passed().equalTo(false);
    long stillFailed = dies.table().where(expr(passed).and(failed)).count();
    if (stillFailed > 0) {
      warnings.add(
          Warning.Kind.LABELS,
          "%,d of the dies that meet --passed failed at the tester, and stay failed. To let further"
              + " bins pass, list them in --pass-bins.",
          stillFailed);
    }
    return VerdictResolver.withCondition(dies, expr(passed), false, lit(Verdict.NONE.word()));
  }

  /** The columns that the condition names, or none if it cannot be applied to these rows. */
  Set<String> columnsRead(RawDies rows) {
    if (passed.isEmpty()) {
      return Set.of();
    }
    try {
      List<String> columns = List.of(rows.table().where(passed).columns());
      return TOKEN
          .matcher(passed)
          .results()
          .map(token -> StringUtils.unwrap(token.group(), '`').replace("``", "`"))
          .flatMap(name -> Names.find(name, columns).stream())
          .collect(Collectors.toSet());
    } catch (Exception e) {
      // It may name a column of joined steps. A mistake is refused once they are joined.
      return Set.of();
    }
  }

  /** If the label is a column of bins, its good values are pass bins too. */
  private RawDies withGoodBins(RawDies rows) {
    String usual = rows.has(DieColumn.LABEL) ? "" : DieColumn.HARD_BIN.column();
    return rows.find(labelling.column().isEmpty() ? usual : labelling.column())
        .filter(column -> labelling.table().isEmpty() && !labelling.goodBins().isEmpty())
        .filter(column -> isBin(rows, column))
        .map(column -> VerdictResolver.withGoodBins(rows, column, labelling.goodBins()))
        .orElse(rows);
  }

  private static boolean isBin(RawDies rows, String column) {
    return column.equals(DieColumn.HARD_BIN.column())
        || rows.spellings().get(column) == DieColumn.HARD_BIN
        || (!rows.has(DieColumn.HARD_BIN) && VerdictHint.of(column) == VerdictHint.BIN);
  }
}
