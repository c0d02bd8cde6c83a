package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.VerdictHint;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
 * Where a table has the tester's verdicts, besides a numeric hard bin: found by name, and then by
 * content.
 *
 * @param bins the columns that stand in for the hard bin, the best first
 * @param flags those that say pass or fail
 * @param overruling the flags whose pass holds for a part in a bin other than 1
 * @param given the flags that the user names, which also add fails to a stated verdict
 */
record VerdictColumns(
    List<String> bins,
    List<PassFailColumn> flags,
    List<PassFailColumn> overruling,
    List<PassFailColumn> given) {
  /** No column of verdicts or bins has more values. */
  static final int MOST_VALUES = 5000;

  /**
   * The flags that testers write for the whole part. Any other may be of one test or inspection.
   */
  private static final Pattern OF_THE_TESTER =
      Pattern.compile("(is)?pass(ed|fg|fla?g)?|passfail(flag)?|pf|partresult");

  private static final Pattern NUMBER =
      Pattern.compile("(?i)^\\s*(?:[hs]?bin[ _#-]?)?(\\d{1,9})(?:\\.0*)?\\s*$");

  /** Takes a pass over the columns in question, if there are any. */
  static VerdictColumns find(
      Dataset<Row> table, Map<DieColumn, String> roles, ReadOptions options) {
    List<StructField> free =
        Stream.of(table.schema().fields())
            .filter(one -> !roles.containsValue(one.name()) && mayHoldOne(one, options))
            // Beside bins, a number under the bare name "pass" may count the passes over a wafer.
            .filter(
                one ->
                    isWords(one)
                        || !roles.containsKey(DieColumn.HARD_BIN)
                        || !ColumnNames.plain(one.name()).equals("pass"))
            .toList();
    List<String> named =
        free.stream()
            .map(StructField::name)
            .filter(
                name -> VerdictHint.of(name).isFlag() || VerdictHint.of(name) == VerdictHint.BIN)
            .collect(Collectors.toCollection(ArrayList::new));
    String hard = roles.get(DieColumn.HARD_BIN);
    String soft = roles.get(DieColumn.SOFT_BIN);
    Stream.of(hard, soft)
        .filter(bin -> bin != null && (hard == null || isWords(table.schema().apply(bin))))
        .forEach(named::add);
    boolean stated = hard != null || roles.containsKey(DieColumn.TESTER_VERDICT);
    List<String> unnamed =
        free.stream()
            .filter(one -> !stated && isWords(one) && !named.contains(one.name()))
            .map(StructField::name)
            .filter(name -> Names.find(name, options.others()).isEmpty())
            .toList();
    ColumnValues values =
        ColumnValues.of(table, ListUtils.union(named, unnamed), lit(null), MOST_VALUES);

    List<PassFailColumn> flags =
        named.stream()
            .map(PassFailColumn::of)
            .filter(flag -> isReadable(flag, values.of(flag.column()).keySet()))
            .toList();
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
            .map(
                name ->
                    new PassFailColumn(
                        name,
                        VerdictHint.of(name) == VerdictHint.FAILING
                            ? VerdictHint.FAILING
                            : VerdictHint.PASSING,
                        options.roles().passing().getOrDefault(Names.lower(name), List.of())))
            .toList();
    if (flags.isEmpty() && bins.isEmpty() && given.isEmpty()) {
      return new VerdictColumns(
          bins,
          unnamed.stream()
              .map(PassFailColumn::of)
              .filter(flag -> isOnlyVerdicts(flag, values.of(flag.column()).keySet()))
              .toList(),
          List.of(),
          given);
    }
    // A flag that fails nothing proves nothing, and in a long table it is that of one test.
    Predicate<PassFailColumn> trusted =
        flag ->
            options.pivot().isEmpty()
                && OF_THE_TESTER.matcher(ColumnNames.plain(flag.column())).matches()
                && flag.finds(Verdict.FAIL, values.of(flag.column()).keySet());
    return new VerdictColumns(bins, flags, flags.stream().filter(trusted).toList(), given);
  }

  /** Whether a column is of a plain type, and has no other role. */
  static boolean mayHoldOne(StructField field, ReadOptions options) {
    return (isWords(field) || field.dataType() instanceof NumericType)
        && !field.name().startsWith(RawDies.PREFIX)
        && options.roles().of(field.name()).isEmpty()
        && Names.find(field.name(), options.pivot()).isEmpty()
        && EnumSet.of(ColumnRole.TEST, ColumnRole.OTHER).contains(options.role(field, Set.of()));
  }

  static boolean isWords(StructField field) {
    return field.dataType() instanceof StringType || field.dataType() instanceof BooleanType;
  }

  /** Numbers other than 0 and 1 count something, such as the passes over a wafer. */
  private static boolean isReadable(PassFailColumn flag, Set<String> values) {
    if (flag.name() == VerdictHint.BIN
        || (flag.name() == VerdictHint.FAILING && values.contains(""))) {
      // Without a word for a pass, these may be grades, or marks beside empty cells that pass.
      return flag.finds(Verdict.PASS, values);
    }
    return (flag.finds(Verdict.PASS, values) || flag.finds(Verdict.FAIL, values))
        && values.stream()
            .noneMatch(value -> value.matches("[-\\d.]+") && flag.read(value) == Verdict.NONE);
  }

  private static boolean isOnlyVerdicts(PassFailColumn flag, Set<String> values) {
    return flag.finds(Verdict.PASS, values)
        && flag.finds(Verdict.FAIL, values)
        && values.stream()
            .allMatch(
                value -> flag.read(value) != Verdict.NONE || PassFailColumn.isUnfinished(value));
  }

  /** Whether these are bins of which we know the passing ones. Some testers pass bin 0. */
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
    return ListUtils.union(flags, given);
  }

  /** The word of a row's verdict, and null where that is left to its bin. */
  Column verdict(Column stated, Column bin) {
    // A column of bins may mix numbers and words, and its numbers are no lack of a verdict.
    List<PassFailColumn> worded =
        all().stream().filter(flag -> flag.name() != VerdictHint.BIN).toList();
    Column byFlags =
        when(says(flags, Verdict.FAIL), Verdict.FAIL.word())
            .when(
                says(worded, Verdict.NONE).and(coalesce(bin, lit(1)).equalTo(1)),
                Verdict.NONE.word())
            .when(
                says(overruling, Verdict.PASS).or(bin.isNull().and(says(all(), Verdict.PASS))),
                Verdict.PASS.word());
    return when(says(given, Verdict.FAIL), Verdict.FAIL.word())
        .otherwise(coalesce(stated, byFlags));
  }

  static Column says(List<PassFailColumn> flags, Verdict verdict) {
    return flags.stream()
        .map(flag -> flag.words().equalTo(verdict.word()))
        .reduce(Column::or)
        .orElse(lit(false));
  }
}
