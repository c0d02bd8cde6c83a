package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.VerdictHint;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructField;

/**
 * Looks for columns that may hold the tester's verdict, but cannot be read as one. Only a column
 * that could fail a further die counts. Each is a warning, and a reason to refuse ink maps.
 *
 * @param rows as the files have them, before retests and steps are resolved
 * @param settled the columns whose meaning the user has already given
 */
public record VerdictDoubts(RawDies rows, ReadOptions options, Set<String> settled) {
  /** Whole numbers under an unknown name look like bins only with at most so many values. */
  private static final int FEW_VALUES = 20;

  /** A working column with the hard bins of the rows that state no verdict. */
  private static final String BINS = RawDies.PREFIX + "bins";

  private static final String SOFT_BIN = DieColumn.SOFT_BIN.column();

  /** A reason why a die that counts as passed may have failed. */
  public sealed interface Doubt permits UnknownPassBins, UnreadColumn {
    /** What was found, and which option settles it. */
    String text();
  }

  private record UnknownPassBins(Set<String> bins) implements Doubt {
    @Override
    public String text() {
      return Numbers.format(
          "The hard bins are %s, and we cannot tell which of them pass. List those in"
              + " --pass-bins, or if they are no numbers, in --role 'COLUMN=verdict:A/B'.",
          Names.list(bins));
    }
  }

  /** Takes one pass. A column that could only pass further dies gives just a warning. */
  public List<Doubt> find(Warnings warnings) {
    List<String> columns =
        candidates(field -> VerdictColumns.holdsWords(field) || isHinted(field.name()));
    boolean binsKnown = !options.dies().passBins().isEmpty();
    if (rows.has(DieColumn.SOFT_BIN) && isUnsettled(SOFT_BIN) && !binsKnown) {
      columns.add(SOFT_BIN);
    }
    if (columns.isEmpty() && !rows.has(DieColumn.HARD_BIN)) {
      return List.of();
    }
    List<String> overall = binsKnown || !options.pivot().isEmpty() ? List.of() : overallResults();
    ColumnValues values =
        count(Stream.of(columns, overall, List.of(BINS)).flatMap(List::stream).distinct().toList());
    overall.forEach(column -> warnOfPasses(column, values, warnings));

    List<Doubt> doubts = new ArrayList<>();
    SortedMap<String, Long> bins = values.of(BINS);
    bins.remove("");
    boolean passesStated = values.on(BINS, Verdict.PASS).containsKey("");
    if (!bins.isEmpty()
        && !(binsKnown || passesStated || VerdictColumns.showsPassBin(bins, List.of()))) {
      doubts.add(new UnknownPassBins(bins.keySet()));
    }
    Set<String> failingBins = values.on(BINS, Verdict.FAIL).keySet();
    if (bins.isEmpty() && !failingBins.isEmpty()) {
      // The tester states every verdict, as in STDF, so its soft bins add nothing.
      columns.remove(SOFT_BIN);
    }
    columns.stream()
        .map(column -> UnreadColumn.of(column, values))
        .filter(column -> column.mayFailMore(failingBins))
        .forEach(doubts::add);
    return doubts;
  }

  /** The columns of words whose names say that they judge the whole part. */
  private List<String> overallResults() {
    return rows.otherColumns().stream()
        .filter(field -> VerdictColumns.holdsWords(field) && isHinted(field.name()))
        .map(StructField::name)
        .filter(name -> ColumnNames.plain(name).matches(".*result|status|verdict"))
        .toList();
  }

  private ColumnValues count(List<String> columns) {
    Verdicts verdicts = Verdicts.of(rows);
    Dataset<Row> table =
        List.of(SOFT_BIN, BINS).containsAll(columns) ? rows.narrowest() : rows.table();
    if (columns.contains(SOFT_BIN)) {
      // A soft bin that repeats a passing hard bin says no more than that.
      Column repeats =
          verdicts.passed().and(VerdictColumns.number(table, SOFT_BIN).equalTo(verdicts.bin()));
      table =
          table.withColumn(SOFT_BIN, when(repeats, "1").otherwise(col(SOFT_BIN).cast("string")));
    }
    table =
        table.withColumn(BINS, when(verdicts.stated().isNull(), rows.optional(DieColumn.HARD_BIN)));
    return ColumnValues.count(table, columns, verdicts.passed(), VerdictColumns.MAX_VALUES);
  }

  public void warn(Warnings warnings) {
    find(warnings).forEach(doubt -> warnings.add(new Warning(Warning.Kind.VERDICT, doubt.text())));
  }

  private static void warnOfPasses(String column, ColumnValues values, Warnings warnings) {
    PassFailColumn reader = PassFailColumn.of(column);
    long parts =
        values.on(column, Verdict.FAIL).entrySet().stream()
            .filter(value -> reader.read(value.getKey()) == Verdict.PASS)
            .mapToLong(Map.Entry::getValue)
            .sum();
    if (parts > 0 && reader.finds(Verdict.FAIL, values.of(column).keySet())) {
      warnings.add(
          Warning.Kind.VERDICT,
          "The column '%s' passes %s that count as failed. If further bins than 1 pass, list them"
              + " all in --pass-bins.",
          column,
          Numbers.of(parts, "part"));
    }
  }

  /** The columns with no hint in their name that look like bins of parts without a verdict. */
  public List<Doubt> findUnnamed() {
    List<String> columns =
        candidates(
            field ->
                field.dataType() instanceof IntegralType
                    || field.dataType() instanceof BooleanType);
    columns.removeIf(name -> isHinted(name) || ColumnNames.isBookkeeping(name));
    Column passed = Verdicts.of(rows).passed();
    if (columns.isEmpty() || !rows.anyRow(passed.isNull())) {
      return List.of();
    }
    ColumnValues values = ColumnValues.count(rows.table(), columns, passed, FEW_VALUES);
    Stream<UnreadColumn> unread = columns.stream().map(column -> UnreadColumn.of(column, values));
    return List.copyOf(unread.filter(UnreadColumn::looksLikeBins).toList());
  }

  private static boolean isHinted(String column) {
    return VerdictHint.of(column) != VerdictHint.NONE;
  }

  private boolean isUnsettled(String column) {
    return !settled.contains(column)
        && !rows.spellings().containsKey(column)
        && options.roles().of(column).isEmpty()
        && Names.find(column, options.reserved()).isEmpty();
  }

  private List<String> candidates(Predicate<StructField> wanted) {
    return rows.otherColumns().stream()
        .filter(field -> VerdictColumns.isCandidate(field, options) && wanted.test(field))
        .map(StructField::name)
        .filter(this::isUnsettled)
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
