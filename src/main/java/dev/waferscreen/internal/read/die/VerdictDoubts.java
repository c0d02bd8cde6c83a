package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.VerdictHint;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructField;

/**
 * The columns that may hold the tester's verdict, and that we cannot read as one. Only those count
 * that could change a die's fate.
 *
 * @param rows as the files have them
 * @param settled the columns of which the user has said what they mean
 */
public record VerdictDoubts(RawDies rows, ReadOptions options, Set<String> settled) {
  /** Whole numbers under any name look like bins only if they have so few values. */
  private static final int FEW_VALUES = 20;

  private static final String BINS = RawDies.PREFIX + "bins";

  /** A sentence or two for each, in one pass. A column that may only save dies gives a warning. */
  public List<String> find(Warnings warnings) {
    List<String> columns =
        open()
            .filter(
                one ->
                    VerdictColumns.isWords(one) || VerdictHint.of(one.name()) != VerdictHint.NONE)
            .map(StructField::name)
            .collect(Collectors.toCollection(ArrayList::new));
    String soft = DieColumn.SOFT_BIN.column();
    boolean binsKnown = !options.dies().passBins().isEmpty();
    if (rows.roles().contains(DieColumn.SOFT_BIN) && isOpen(soft) && !binsKnown) {
      columns.add(soft);
    }
    if (columns.isEmpty() && !rows.roles().contains(DieColumn.HARD_BIN)) {
      return List.of();
    }
    List<String> overall =
        rows.others().stream()
            .filter(one -> VerdictColumns.isWords(one) && !binsKnown && options.pivot().isEmpty())
            .map(StructField::name)
            .filter(
                name ->
                    ColumnNames.plain(name).matches("(.*result|status|verdict)")
                        && !VerdictHint.of(name).equals(VerdictHint.NONE))
            .toList();
    List<String> all =
        Stream.of(columns, overall, List.of(BINS)).flatMap(List::stream).distinct().toList();
    Dataset<Row> table = List.of(soft, BINS).containsAll(all) ? rows.described() : rows.table();
    if (columns.contains(soft)) {
      // A soft bin that repeats a passing hard bin says no more than that.
      Column repeats =
          Verdicts.passed(rows)
              .and(VerdictColumns.number(table, soft).equalTo(Verdicts.bin(rows, "")));
      table = table.withColumn(soft, when(repeats, "1").otherwise(col(soft).cast("string")));
    }
    Column guessed = when(Verdicts.stated(rows).isNull(), rows.optional(DieColumn.HARD_BIN));
    ColumnValues values =
        ColumnValues.of(
            table.withColumn(BINS, guessed),
            all,
            Verdicts.passed(rows),
            VerdictColumns.MOST_VALUES);
    overall.forEach(column -> warnOfPasses(column, values, warnings));

    List<String> doubts = new ArrayList<>();
    SortedMap<String, Long> bins = values.of(BINS);
    bins.remove("");
    boolean passesStated = values.on(BINS, Verdict.PASS).containsKey("");
    if (!bins.isEmpty()
        && !binsKnown
        && !passesStated
        && !VerdictColumns.showsPassBin(bins, List.of())) {
      doubts.add(
          Numbers.format(
              "The hard bins are %s, and we cannot tell which of them pass. List those in"
                  + " --pass-bins, or if they are no numbers, in --role 'COLUMN=verdict:A/B'.",
              Names.list(bins.keySet())));
    }
    Set<String> failingBins = values.on(BINS, Verdict.FAIL).keySet();
    if (bins.isEmpty() && !failingBins.isEmpty()) {
      // The tester states its verdicts, as in STDF.
      columns.remove(soft);
    }
    columns.stream()
        .filter(column -> unread(column, values).mayFailMore(failingBins))
        .forEach(column -> doubts.add(text(column, values)));
    return doubts;
  }

  /** Makes warnings of them all. */
  public void warn(Warnings warnings) {
    find(warnings).forEach(text -> warnings.add(new Warning(Warning.Kind.VERDICT, text)));
  }

  private static void warnOfPasses(String column, ColumnValues values, Warnings warnings) {
    PassFailColumn flag = PassFailColumn.of(column);
    long parts =
        values.on(column, Verdict.FAIL).entrySet().stream()
            .filter(one -> flag.read(one.getKey()) == Verdict.PASS)
            .mapToLong(Map.Entry::getValue)
            .sum();
    if (parts > 0 && flag.finds(Verdict.FAIL, values.of(column).keySet())) {
      warnings.add(
          Warning.Kind.VERDICT,
          "The column '%s' passes %s that count as failed. If further bins than 1 pass, list them"
              + " all in --pass-bins.",
          column,
          Numbers.of(parts, "part"));
    }
  }

  private boolean isOpen(String column) {
    return !settled.contains(column)
        && !rows.spellings().containsKey(column)
        && options.roles().of(column).isEmpty()
        && Names.find(column, options.others()).isEmpty();
  }

  private Stream<StructField> open() {
    return rows.others().stream()
        .filter(one -> VerdictColumns.mayHoldOne(one, options) && isOpen(one.name()));
  }

  private static UnreadColumn unread(String column, ColumnValues values) {
    return new UnreadColumn(
        PassFailColumn.of(column),
        values.on(column, Verdict.PASS),
        values.on(column, Verdict.FAIL),
        values.on(column, Verdict.NONE));
  }

  /** The columns under any name that look like bins, and that only parts without a verdict have. */
  public List<String> findUnnamed() {
    List<String> columns =
        open()
            .filter(
                one ->
                    one.dataType() instanceof IntegralType || one.dataType() instanceof BooleanType)
            .map(StructField::name)
            .filter(
                name ->
                    VerdictHint.of(name) == VerdictHint.NONE && !ColumnNames.isBookkeeping(name))
            .toList();
    if (columns.isEmpty()
        || rows.described()
            .where(Verdicts.passed(rows).isNull())
            .select(lit(1))
            .takeAsList(1)
            .isEmpty()) {
      return List.of();
    }
    ColumnValues values = ColumnValues.of(rows.table(), columns, Verdicts.passed(rows), FEW_VALUES);
    return columns.stream()
        .filter(column -> unread(column, values).looksLikeBins())
        .map(column -> text(column, values))
        .toList();
  }

  private static String text(String column, ColumnValues values) {
    return Numbers.format(
        "The column '%s' may hold the tester's verdict, with the values %s, and is not read as one."
            + " If it does, give --role '%1$s=verdict:VALUE' with its passing value. If not, give"
            + " --role '%1$s=%3$s'.",
        column,
        Names.list(values.of(column).keySet()),
        VerdictHint.of(column) == VerdictHint.NONE
                && values.of(column).keySet().stream().allMatch(value -> value.matches("-?\\d*"))
            ? "test"
            : "other");
  }
}
