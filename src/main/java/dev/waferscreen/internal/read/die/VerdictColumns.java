package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.column.VerdictHint;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * Where a table has the tester's verdicts, besides a numeric hard bin. Columns are found by their
 * names, and failing that by their values.
 *
 * @param bins the columns that may stand in for the hard bin, the best first
 * @param passFail the columns that say pass or fail
 * @param overruling those of them whose pass also holds for a part in a bin other than 1
 * @param given those that {@code --role} names, whose fails overrule even a stated verdict
 */
record VerdictColumns(
    List<String> bins,
    List<PassFailColumn> passFail,
    List<PassFailColumn> overruling,
    List<PassFailColumn> given) {
  /** No column of verdicts or bins has more values than this. */
  static final int MAX_VALUES = 5000;

  /** What testers call the whole part's verdict. Another name may be just one test's. */
  private static final Pattern WHOLE_PART =
      Pattern.compile("(is)?pass(ed|fg|fla?g)?|passfail(flag)?|pf|partresult");

  private static final Pattern NUMBER =
      Pattern.compile("(?i)^\\s*(?:[hs]?bin[ _#-]?)?(\\d{1,9})(?:\\.0*)?\\s*$");

  /** Takes a pass over the candidate columns, if there are any. */
  static VerdictColumns find(
      Dataset<Row> table, Map<DieColumn, String> roles, ReadOptions options) {
    String hard = roles.get(DieColumn.HARD_BIN);
    String soft = roles.get(DieColumn.SOFT_BIN);
    boolean stated = Verdicts.hasColumns(roles.keySet());
    List<String> named = new ArrayList<>();
    List<String> unnamed = new ArrayList<>();
    for (StructField field : table.schema().fields()) {
      String name = field.name();
      // Beside bins, a number under the bare name "pass" may count the passes over a wafer.
      boolean counter =
          hard != null && !holdsWords(field) && ColumnNames.plain(name).equals("pass");
      if (!roles.containsValue(name) && isCandidate(field, options) && !counter) {
        VerdictHint hint = VerdictHint.of(name);
        if (hint.isPassFail() || hint == VerdictHint.BIN) {
          named.add(name);
        } else if (!stated && holdsWords(field) && Names.find(name, options.reserved()).isEmpty()) {
          unnamed.add(name);
        }
      }
    }
    Stream.of(hard, soft)
        .filter(bin -> bin != null && (hard == null || holdsWords(table.schema().apply(bin))))
        .forEach(named::add);
    ColumnValues values =
        ColumnValues.count(table, ListUtils.union(named, unnamed), lit(null), MAX_VALUES);
    List<PassFailColumn> passFail = filter(named, values, PassFailColumn::isReadable);
    List<String> bins =
        named.stream()
            .filter(name -> !name.equals(hard) && VerdictHint.of(name) == VerdictHint.BIN)
            .filter(name -> showsPassBin(values.of(name), options.dies().passBins()))
            .collect(Collectors.toCollection(ArrayList::new));
    if (soft != null && !named.contains(soft)) {
      bins.add(soft);
    }
    List<PassFailColumn> given =
        Stream.of(table.columns())
            .filter(name -> options.roles().is(name, ColumnRole.VERDICT))
            .map(name -> PassFailColumn.given(name, options.roles()))
            .toList();
    if (passFail.isEmpty() && bins.isEmpty() && given.isEmpty()) {
      return new VerdictColumns(
          bins, filter(unnamed, values, PassFailColumn::holdsOnlyVerdicts), List.of(), given);
    }
    // A column that fails nothing proves nothing, and in a long table it is about one test only.
    Predicate<PassFailColumn> trusted =
        candidate ->
            options.pivot().isEmpty()
                && WHOLE_PART.matcher(ColumnNames.plain(candidate.column())).matches()
                && candidate.finds(Verdict.FAIL, values.of(candidate.column()).keySet());
    return new VerdictColumns(bins, passFail, passFail.stream().filter(trusted).toList(), given);
  }

  private static List<PassFailColumn> filter(
      List<String> names, ColumnValues values, BiPredicate<PassFailColumn, Set<String>> test) {
    return names.stream()
        .map(PassFailColumn::of)
        .filter(candidate -> test.test(candidate, values.of(candidate.column()).keySet()))
        .toList();
  }

  /** Whether a column could hold verdicts: it has words or numbers, and no other role. */
  static boolean isCandidate(StructField field, ReadOptions options) {
    return (holdsWords(field) || field.dataType() instanceof NumericType)
        && !field.name().startsWith(RawDies.PREFIX)
        && options.roles().of(field.name()).isEmpty()
        && Names.find(field.name(), options.pivot()).isEmpty()
        && ColumnNames.ofRun(field).isEmpty();
  }

  static boolean holdsWords(StructField field) {
    return field.dataType() instanceof StringType || field.dataType() instanceof BooleanType;
  }

  /** Whether it is clear which bins pass. Some testers pass bin 0, so 1 must outnumber it. */
  static boolean showsPassBin(Map<String, Long> values, List<Integer> passBins) {
    Map<Integer, Long> bins = new HashMap<>();
    values.forEach(
        (value, parts) -> {
          Matcher bin = NUMBER.matcher(value);
          if (bin.matches()) {
            bins.merge(Integer.valueOf(bin.group(1)), parts, Long::sum);
          }
        });
    return passBins.isEmpty()
        ? bins.getOrDefault(1, 0L) > bins.getOrDefault(0, 0L)
        : !bins.isEmpty();
  }

  /** A column's bins as numbers, also from a text such as Bin 5. */
  static Column number(Dataset<Row> table, String column) {
    Column value = col(Names.quoted(column));
    if (table.schema().apply(column).dataType() instanceof NumericType) {
      return when(value.between(0, Integer.MAX_VALUE), value.cast("int"));
    }
    Column digits = functions.regexp_extract(value.cast("string"), NUMBER.pattern(), 1);
    return when(digits.notEqual(""), digits.cast("int"));
  }

  /** The first of the bins that a row has. */
  Column bin(Dataset<Row> table) {
    return bins.stream()
        .map(name -> number(table, name))
        .reduce(functions::coalesce)
        .orElse(lit(null).cast("int"));
  }

  List<PassFailColumn> all() {
    return ListUtils.union(passFail, given);
  }

  /** The word of a row's verdict, or null where that is left to its bin. Any fail beats a pass. */
  Column verdict(Column stated, Column bin) {
    // A column of bins may mix numbers and words, and its numbers do not mean "no verdict".
    List<PassFailColumn> worded =
        all().stream().filter(column -> column.hint() != VerdictHint.BIN).toList();
    Column unclear = says(worded, Verdict.NONE).and(coalesce(bin, lit(1)).equalTo(1));
    Column passes = says(overruling, Verdict.PASS).or(bin.isNull().and(says(all(), Verdict.PASS)));
    Column byColumns =
        when(says(passFail, Verdict.FAIL), Verdict.FAIL.word())
            .when(unclear, Verdict.NONE.word())
            .when(passes, Verdict.PASS.word());
    return when(says(given, Verdict.FAIL), Verdict.FAIL.word())
        .otherwise(coalesce(stated, byColumns));
  }

  /** Whether any of these columns gives a row this verdict. */
  static Column says(List<PassFailColumn> columns, Verdict verdict) {
    return columns.stream()
        .map(column -> column.words().equalTo(verdict.word()))
        .reduce(Column::or)
        .orElse(lit(false));
  }
}
