package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.VerdictHint;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * What {@code --passed} and {@code --good} say of the tester's verdicts. It holds for each test of
 * a part, before the steps of a die are joined, or a bin that passes could hide a later fail.
 *
 * @param passed a condition in SQL; empty for none
 */
record GivenVerdicts(String passed, Labelling labelling) {
  /** A text, a quoted name or a word of SQL. */
  private static final Pattern TOKEN = Pattern.compile("'[^']*'|\"[^\"]*\"|(`[^`]*`)+|\\w+");

  RawDies onRows(RawDies given, ReadOptions options) {
    RawDies rows = withGoodBins(given);
    Set<String> read = columnsRead(rows);
    if (read.isEmpty() || !Collections.disjoint(read, rows.tests(options))) {
      return rows;
    }
    boolean onBins = read.stream().allMatch(column -> isBin(rows, column));
    return Verdicts.where(rows, expr(passed), onBins, Verdicts.stated(rows));
  }

  /** A condition may also read the tests of any step. */
  RawDies onDies(RawDies dies, Warnings warnings) {

    long kept = dies.table().where(expr(passed).and(Verdicts.passed(dies).equalTo(false))).count();
    if (kept > 0) {
      warnings.add(
          Warning.Kind.LABELS,
          "%,d of the dies that meet --passed failed at the tester, and stay failed. To let further"
              + " bins pass, list them in --pass-bins.",
          kept);
    }
    return Verdicts.where(dies, expr(passed), false, lit(Verdict.NONE.word()));
  }

  /** The columns that the condition names; none if it cannot be put to these rows. */
  Set<String> columnsRead(RawDies rows) {
    if (passed.isEmpty()) {
      return Set.of();
    }
    try {
      return named(rows.table().where(passed));
    } catch (Exception e) {
      // It may name a column of joined steps. A mistake is refused once they are joined.
      return Set.of();
    }
  }

  private Set<String> named(Dataset<Row> rows) {
    return TOKEN
        .matcher(passed)
        .results()
        .map(token -> StringUtils.unwrap(token.group(), '`').replace("``", "`"))
        .flatMap(name -> Names.find(name, List.of(rows.columns())).stream())
        .collect(Collectors.toSet());
  }

  private RawDies withGoodBins(RawDies rows) {
    String usual = rows.roles().contains(DieColumn.LABEL) ? "" : DieColumn.HARD_BIN.column();
    Optional<String> column = rows.find(labelling.column().isEmpty() ? usual : labelling.column());
    return labelling.table().isEmpty()
            && !labelling.goodBins().isEmpty()
            && column.filter(name -> isBin(rows, name)).isPresent()
        ? Verdicts.assuming(rows, column.get(), labelling.goodBins())
        : rows;
  }

  private static boolean isBin(RawDies lot, String column) {
    return column.equals(DieColumn.HARD_BIN.column())
        || lot.spellings().get(column) == DieColumn.HARD_BIN
        || (!lot.roles().contains(DieColumn.HARD_BIN)
            && VerdictHint.of(column) == VerdictHint.BIN);
  }
}
