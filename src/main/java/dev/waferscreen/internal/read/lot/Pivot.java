package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.scan.WideFrames;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Turns a long table, with a row for each value, into one with a row for each die. */
public final class Pivot {
  private static final String TEST = RawDies.PREFIX + "test";
  private static final String VALUES = RawDies.PREFIX + "values";

  private Pivot() {}

  /**
   * Besides the tests, the result keeps the columns that describe a die and those that the job
   * uses.
   */
  public static RawDies of(RawDies rows, ReadOptions options) {
    String value = rows.require("the --pivot value column", options.pivot().get(1));
    if (!(rows.table().schema().apply(value).dataType() instanceof NumericType)) {
      throw Refusal.of(
          "Cannot pivot: the value column '%s' is not numeric. Write --pivot TEST,VALUE in this"
              + " order.",
          value);
    }
    DieKey dieKey = rows.key();
    if (!dieKey.namesDies()) {
      throw new InputException(
          "Cannot pivot: no column says which die a row belongs to. Give --x-column and --y-column,"
              + " or --part-id-column.");
    }
    List<String> key = new ArrayList<>(dieKey.identity().stream().map(DieColumn::column).toList());
    if (rows.has(RawDies.STEP)) {
      key.add(RawDies.STEP);
    }
    List<String> carried =
        Stream.concat(
                rows.roles().stream().map(DieColumn::column),
                options.others().stream().map(rows::find).flatMap(Optional::stream))
            .filter(name -> !key.contains(name))
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    Stream.of(RawDies.WAFER_ID, RawDies.LAYOUT, RawDies.FAILED)
        .filter(rows::has)
        .forEach(carried::add);
    Dataset<Row> named =
        rows.table()
            .withColumn(
                TEST,
                col(Names.quoted(rows.require("the --pivot test column", options.pivot().get(0))))
                    .cast("string"));
    List<StructField> fields = new ArrayList<>();
    Stream.of(key, carried, List.of(RawDies.FILE, RawDies.ROW))
        .flatMap(List::stream)
        .forEach(name -> fields.add(named.schema().apply(name)));
    Map<String, Integer> places = addTests(rows, named, fields);
    Column[] sets =
        Stream.concat(
                carried.stream().map(name -> functions.collect_set(col(Names.quoted(name)))),
                Stream.of(functions.min(place())))
            .toArray(Column[]::new);
    int width = fields.size();
    JavaRDD<Object[]> dies =
        named
            .groupBy(key.stream().map(functions::col).toArray(Column[]::new))
            .agg(
                functions
                    .collect_list(
                        functions.struct(col(TEST), col(Names.quoted(value)).cast("double")))
                    .as(VALUES),
                sets)
            .javaRDD()
            .map(die -> widen(die, key.size(), carried, places, width));
    Set<String> tests =
        fields.stream().map(field -> Names.lower(field.name())).collect(Collectors.toSet());
    List<RawDies.Origin> origins =
        rows.origins().stream()
            .map(one -> new RawDies.Origin(one.file(), one.fingerprint(), tests))
            .toList();
    Dataset<Row> wide =
        WideFrames.of(named.sparkSession(), dies, DataTypes.createStructType(fields));
    return new RawDies(wide, rows.roles(), rows.spellings(), origins, null);
  }

  private static Column place() {
    return functions.struct(col(RawDies.FILE), col(RawDies.ROW));
  }

  /**
   * Adds a field for each test, in the order in which they first appear, and gives their places.
   */
  private static Map<String, Integer> addTests(
      RawDies rows, Dataset<Row> named, List<StructField> fields) {
    Map<SpecWord, Column> specs = new EnumMap<>(SpecWord.class);
    for (StructField field : rows.others()) {
      SpecWord.of(field.name())
          .filter(word -> word == SpecWord.UNITS || field.dataType() instanceof NumericType)
          .ifPresent(word -> specs.putIfAbsent(word, col(Names.quoted(field.name()))));
    }
    Function<SpecWord, Column> spec = word -> specs.getOrDefault(word, lit(null));
    List<Row> tests =
        named
            .groupBy(TEST)
            .agg(
                functions.min(place()).as("first"),
                functions.collect_set(spec.apply(SpecWord.UNITS).cast("string")),
                functions.min(spec.apply(SpecWord.LOW).cast("double")),
                functions.max(spec.apply(SpecWord.HIGH).cast("double")))
            .orderBy("first")
            .takeAsList(SizeLimits.TESTS + 1);
    SizeLimits.require(
        tests.size(),
        SizeLimits.TESTS,
        "or more tests",
        "Check that the first column of --pivot names the tests.");
    Set<String> taken =
        fields.stream()
            .map(field -> Names.lower(field.name()))
            .collect(Collectors.toCollection(HashSet::new));
    Map<String, Integer> places = new HashMap<>();
    for (Row test : tests) {
      if (test.isNullAt(0)) {
        throw Refusal.of(
            "Cannot pivot: a row has no test name (file and row: %s).",
            test.getStruct(1).mkString(", "));
      }
      TestDefinition known =
          new TestDefinition(
              test.getString(0),
              "",
              test.isNullAt(3) ? TestDefinition.NO_LOW : test.getDouble(3),
              test.isNullAt(4) ? TestDefinition.NO_HIGH : test.getDouble(4));
      for (String units : test.<String>getList(2)) {
        known = known.or(TestDefinition.of(known.name(), units));
      }
      places.put(test.getString(0), fields.size());
      fields.add(
          ColumnMetadata.of(
              known.named(ColumnUnion.unique(known.name(), taken)), DataTypes.DoubleType));
    }
    return places;
  }

  /**
   * The row has the key, the list of values, a set for each carried column, and the first place.
   */
  private static Object[] widen(
      Row die, int key, List<String> carried, Map<String, Integer> places, int width) {
    Object[] cells = new Object[width];
    Arrays.setAll(cells, i -> i < key ? die.get(i) : null);
    Function<String, InputException> twice =
        what ->
            Refusal.of(
                "Cannot pivot: the die %s has different values for '%s'. A long table needs one"
                    + " value for each die and test; if it holds retests, keep one of them.",
                Arrays.asList(cells).subList(0, key), what);
    for (int i = 0; i < carried.size(); i++) {
      List<Object> values = die.getList(key + 1 + i);
      if (values.size() > 1 && carried.get(i).equals(DieColumn.TESTER_VERDICT.column())) {
        // Each row may have the verdict of its own test.
        values =
            List.of((values.contains(Verdict.FAIL.word()) ? Verdict.FAIL : Verdict.NONE).word());
      }
      if (values.size() > 1) {
        throw twice.apply(carried.get(i));
      }
      cells[key + i] = values.isEmpty() ? null : values.get(0);
    }
    Row first = die.getStruct(die.size() - 1);
    cells[key + carried.size()] = first.get(0);
    cells[key + carried.size() + 1] = first.get(1);
    for (Row value : die.<Row>getList(key)) {
      int place = Objects.requireNonNull(places.get(value.getString(0)));
      if (!value.isNullAt(1)) {
        if (cells[place] != null && !cells[place].equals(value.get(1))) {
          throw twice.apply(value.getString(0));
        }
        cells[place] = value.get(1);
      }
    }
    return cells;
  }
}
