package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.TestAttribute;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Carries out {@code --pivot}: from a long table's row for each result to a row for each die. */
public final class Pivot {
  private static final String TEST = RawDies.PREFIX + "test";

  private Pivot() {}

  /** Besides the tests, it keeps the columns that describe a die and those that the job uses. */
  public static RawDies of(RawDies rows, ReadOptions options) {
    String value = rows.require("the --pivot value column", options.pivot().get(1));
    if (!rows.isNumeric(value)) {
      throw Refusal.of(
          "Cannot pivot: the value column '%s' is not numeric. Write --pivot TEST,VALUE in this"
              + " order.",
          value);
    }
    DieKey dieKey = rows.key();
    if (!dieKey.namesDies()) {
      throw Refusal.of(
          "Cannot pivot: no column says which die a row belongs to. Give --x-column and --y-column,"
              + " or --part-id-column.");
    }
    List<String> key = new ArrayList<>(dieKey.identity().stream().map(DieColumn::column).toList());
    if (rows.has(RawDies.STEP)) {
      key.add(RawDies.STEP);
    }
    Stream<String> roles = rows.roles().stream().map(DieColumn::column);
    Stream<String> reserved = options.reserved().stream().flatMap(name -> rows.find(name).stream());
    Stream<String> working =
        Stream.of(RawDies.WAFER_ID, RawDies.LAYOUT, RawDies.FAILED).filter(rows::has);
    List<String> carried =
        Stream.concat(Stream.concat(roles, reserved).distinct(), working)
            .filter(name -> !key.contains(name))
            .toList();
    String test = rows.require("the --pivot test column", options.pivot().get(0));
    Dataset<Row> named = rows.table().withColumn(TEST, rows.optional(test).cast("string"));
    List<StructField> fields = new ArrayList<>();
    Stream.of(key, carried, List.of(RawDies.FILE, RawDies.ROW))
        .flatMap(List::stream)
        .forEach(name -> fields.add(rows.field(name)));
    Map<String, Integer> indexes = addTests(rows, named, fields);

    Column results =
        functions.collect_list(functions.struct(col(TEST), rows.optional(value).cast("double")));
    Stream<Column> sets = carried.stream().map(name -> functions.collect_set(rows.optional(name)));
    int width = fields.size();
    JavaRDD<Object[]> dies =
        named
            .groupBy(key.stream().map(functions::col).toArray(Column[]::new))
            .agg(results, Stream.concat(sets, Stream.of(firstRow())).toArray(Column[]::new))
            .javaRDD()
            .map(die -> widen(die, key.size(), carried, indexes, width));
    Set<String> names = lowerNames(fields);
    return rows.withTable(
            WideDataFrames.of(named.sparkSession(), dies, DataTypes.createStructType(fields)))
        .mapOrigins(origin -> new RawDies.Origin(origin.file(), origin.fingerprint(), names));
  }

  private static Column firstRow() {
    return functions.min(functions.struct(col(RawDies.FILE), col(RawDies.ROW)));
  }

  private static Set<String> lowerNames(List<StructField> fields) {
    return new HashSet<>(fields.stream().map(field -> Names.lower(field.name())).toList());
  }

  /** Adds a field for each test, in the order of their first rows, and gives each test's index. */
  private static Map<String, Integer> addTests(
      RawDies rows, Dataset<Row> named, List<StructField> fields) {
    Map<TestAttribute, Column> attributes = new EnumMap<>(TestAttribute.class);
    for (StructField field : rows.otherColumns()) {
      TestAttribute.of(field.name())
          .filter(kind -> kind == TestAttribute.UNITS || field.dataType() instanceof NumericType)
          .ifPresent(kind -> attributes.putIfAbsent(kind, rows.optional(field.name())));
    }
    Function<TestAttribute, Column> column = kind -> attributes.getOrDefault(kind, lit(null));
    List<Row> tests =
        named
            .groupBy(TEST)
            .agg(
                firstRow().as("first"),
                functions.collect_set(column.apply(TestAttribute.UNITS).cast("string")),
                functions.min(column.apply(TestAttribute.LOW).cast("double")),
                functions.max(column.apply(TestAttribute.HIGH).cast("double")))
            .orderBy("first")
            .takeAsList(SizeLimits.TESTS + 1);
    String advice = "Check that the first column of --pivot names the tests.";
    SizeLimits.require(tests.size(), SizeLimits.TESTS, "or more tests", advice);
    Set<String> taken = lowerNames(fields);
    Map<String, Integer> indexes = new HashMap<>();
    for (Row row : tests) {
      String name = row.getString(0);
      if (name == null) {
        throw Refusal.of(
            "Cannot pivot: a row has no test name (file and row: %s).",
            row.getStruct(1).mkString(", "));
      }
      double low = row.isNullAt(3) ? TestDefinition.NO_LOW : row.getDouble(3);
      double high = row.isNullAt(4) ? TestDefinition.NO_HIGH : row.getDouble(4);
      TestDefinition test = new TestDefinition(name, "", low, high);
      for (String units : row.<String>getList(2)) {
        test = test.or(TestDefinition.of(name, units));
      }
      indexes.put(name, fields.size());
      fields.add(
          ColumnMetadata.of(test.named(ColumnUnion.unique(name, taken)), DataTypes.DoubleType));
    }
    return indexes;
  }

  /**
   * One die's cells, from a group that holds the key columns, the list of results, the set of
   * values of each carried column, and the file and number of its first row.
   */
  private static Object[] widen(
      Row die, int keys, List<String> carried, Map<String, Integer> indexes, int width) {
    Object[] cells = new Object[width];
    Arrays.setAll(cells, i -> i < keys ? die.get(i) : null);
    Function<String, Refusal> conflict =
        column ->
            Refusal.of(
                "Cannot pivot: the die %s has different values for '%s'. A long table needs one"
                    + " value for each die and test; if it holds retests, keep one of them.",
                Arrays.asList(cells).subList(0, keys), column);
    for (int i = 0; i < carried.size(); i++) {
      List<Object> values = die.getList(keys + 1 + i);
      if (values.size() <= 1) {
        cells[keys + i] = values.isEmpty() ? null : values.get(0);
      } else if (carried.get(i).equals(DieColumn.TESTER_VERDICT.column())) {
        // Each row may have the verdict of its own test.
        cells[keys + i] =
            (values.contains(Verdict.FAIL.word()) ? Verdict.FAIL : Verdict.NONE).word();
      } else {
        throw conflict.apply(carried.get(i));
      }
    }
    Row first = die.getStruct(die.size() - 1);
    cells[keys + carried.size()] = first.get(0);
    cells[keys + carried.size() + 1] = first.get(1);
    for (Row result : die.<Row>getList(keys)) {
      int index = Objects.requireNonNull(indexes.get(result.getString(0)));
      if (!result.isNullAt(1)) {
        if (cells[index] != null && !cells[index].equals(result.get(1))) {
          throw conflict.apply(result.getString(0));
        }
        cells[index] = result.get(1);
      }
    }
    return cells;
  }
}
