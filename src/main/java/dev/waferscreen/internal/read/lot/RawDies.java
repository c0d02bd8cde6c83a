package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * What every reader gives: a table with a row for each tested part, or later for each die. The
 * {@link DieColumn}s have their standard names, and working columns record where each row came
 * from.
 *
 * @param roles the {@link DieColumn}s that the table has
 * @param spellings the other names that files have for those columns
 * @param origins the files that were read
 * @param narrow the same rows without their tests, where a reader can give those much faster
 */
public record RawDies(
    Dataset<Row> table,
    Set<DieColumn> roles,
    Map<String, DieColumn> spellings,
    List<Origin> origins,
    @Nullable Dataset<Row> narrow) {
  /** Starts the names of the working columns below, which the library's users never see. */
  public static final String PREFIX = ColumnNames.WORKING_PREFIX;

  /** The file that a row came from; see {@link OriginIndex}. */
  public static final String FILE = PREFIX + "file";

  /** The row's number in that file, from 1. */
  public static final String ROW = PREFIX + "row";

  /**
   * The test step, or for joined steps a text such as "CP1 and CP2". This column and those below
   * exist only where the input has something to put in them.
   */
  public static final String STEP = PREFIX + "step";

  /** For joined steps, an array of the die's steps. It is never stored; see {@link #steps}. */
  public static final String STEPS = PREFIX + "steps";

  /** When the test of the wafer, or else of the lot, began. */
  public static final String TIME = PREFIX + "time";

  /** {@link #FLAGGED} or {@link #ONE_WAFER}: why a part without a wafer may replace another. */
  public static final String REPLACES = PREFIX + "replaces";

  /** The wafer's id as it was written, where that is not the key's form: 02 for the wafer 2. */
  public static final String WAFER_ID = PREFIX + "wafer";

  /** A line of JSON for each layout that is stated for the row; see {@link #layouts}. */
  public static final String LAYOUT = PREFIX + "layout";

  /** In a lot table, the position of the row's step among the steps, which no time may tell. */
  public static final String STEP_POSITION = PREFIX + "step_place";

  /** This and the next two columns hold the fields of a {@code RunSetup}. */
  public static final String TEMPERATURE = PREFIX + "temperature";

  public static final String CONDITION = PREFIX + "condition";
  public static final String DEVICE = PREFIX + "device";

  /** True where the tester says explicitly that the part failed, and not by its bin alone. */
  public static final String FAILED = PREFIX + "failed";

  /** True where a datalog marks one of the part's values as failing. */
  public static final String MARKED = PREFIX + "marked";

  /** For joined steps, the file and row of the test that gave the die its bins. */
  public static final String DECIDING_FILE = PREFIX + "deciding_file";

  public static final String DECIDING_ROW = PREFIX + "deciding_row";

  /** The part's own record says that it is a retest. */
  public static final int FLAGGED = 1;

  /** The part's file holds one wafer, though it does not name it. */
  public static final int ONE_WAFER = 2;

  /**
   * A file that was read.
   *
   * @param fingerprint equal for equal content; a view has a comma-separated list, with one for
   *     each row of a sample
   * @param columns the names of its columns, in lower case
   */
  public record Origin(
      InputFile file, String fingerprint, Set<String> columns, StatedLimits limits) {
    public Origin(InputFile file, String fingerprint, Set<String> columns) {
      this(file, fingerprint, columns, StatedLimits.NONE);
    }
  }

  /** With another table, to which the narrow one no longer corresponds. */
  public RawDies withTable(Dataset<Row> other) {
    return new RawDies(other, roles, spellings, origins, null);
  }

  /** Call this before a change that reads a column which the narrow table lacks. */
  public RawDies withoutNarrow() {
    return withTable(table);
  }

  /** Replaces some tests' columns and drops others. The narrow table has no tests, and so stays. */
  public RawDies withTests(Map<String, Column> replaced, Set<String> dropped) {
    if (replaced.isEmpty()) {
      return this;
    }
    Column[] columns =
        Stream.of(table.columns())
            .filter(name -> !dropped.contains(name))
            .map(name -> replaced.getOrDefault(name, optional(name)))
            .toArray(Column[]::new);
    return new RawDies(table.select(columns), roles, spellings, origins, narrow);
  }

  public RawDies withOrigins(List<Origin> others) {
    return new RawDies(table, roles, spellings, others, narrow);
  }

  public RawDies mapOrigins(UnaryOperator<Origin> change) {
    return withOrigins(origins.stream().map(change).toList());
  }

  /** Applies a change to the table and to the narrow one, so it must read no test. */
  public RawDies map(UnaryOperator<Dataset<Row>> change) {
    Dataset<Row> changed = narrow == null ? null : change.apply(narrow);
    return new RawDies(change.apply(table), roles, spellings, origins, changed);
  }

  /** Adds or replaces a column that is computed from no test. */
  public RawDies with(String name, Column value) {
    Metadata metadata = has(name) ? field(name).metadata() : Metadata.empty();
    return map(rows -> rows.withColumn(name, value.as(name, metadata)));
  }

  public RawDies with(DieColumn role, Column value) {
    Set<DieColumn> more = EnumSet.of(role);
    more.addAll(roles);
    return new RawDies(table, more, spellings, origins, narrow).with(role.column(), value);
  }

  /** Notes that some of the other columns were read for a role. */
  public RawDies withSpellings(DieColumn role, Collection<String> columns) {
    Map<String, DieColumn> all = new HashMap<>(spellings);
    columns.forEach(column -> all.putIfAbsent(column, role));
    return new RawDies(table, roles, all, origins, narrow);
  }

  public boolean has(String column) {
    return table.schema().getFieldIndex(column).isDefined();
  }

  public boolean has(DieColumn role) {
    return roles.contains(role);
  }

  public StructField field(String column) {
    return table.schema().apply(column);
  }

  public List<StructField> fields() {
    return List.of(table.schema().fields());
  }

  public boolean isNumeric(String column) {
    return field(column).dataType() instanceof NumericType;
  }

  /** A column, or nulls where the table lacks it. */
  public Column optional(String column) {
    return has(column) ? col(Names.quoted(column)) : lit(null);
  }

  /** The column of a role, or nulls where none has that role. */
  public Column optional(DieColumn role) {
    return has(role) ? col(role.column()) : lit(null);
  }

  /** A column as text, which is empty where there is no value. */
  public Column text(String column) {
    return coalesce(optional(column).cast("string"), lit(""));
  }

  /** Each row's steps as an array. Joined steps that were stored have only their text to go by. */
  public Column steps() {
    if (has(STEPS)) {
      return col(STEPS);
    }
    boolean joined =
        origins.stream()
            .anyMatch(origin -> origin.file.format().isColumnar() && origin.columns.contains(STEP));
    return functions.array_remove(
        joined ? functions.split(text(STEP), TestSteps.AND) : functions.array(text(STEP)), "");
  }

  /** Whether every file is Parquet or a table, so that a pass can read single columns. */
  public boolean isColumnar() {
    return origins.stream().allMatch(origin -> origin.file.format().isColumnar());
  }

  /**
   * Each file's <i>source</i>: the index of the first file that was written together with it. One
   * table is often many Parquet files, with the same columns or imported from the same file.
   */
  public List<Integer> sources() {
    Map<Object, Integer> first = new HashMap<>();
    List<Integer> sources = new ArrayList<>();
    for (Origin origin : origins) {
      boolean plainParquet =
          origin.file.format().isColumnar() && ImportedFile.of(origin.file).isEmpty();
      Object together = plainParquet ? origin.columns : origin.fingerprint;
      sources.add(first.computeIfAbsent(together, unused -> sources.size()));
    }
    return sources;
  }

  /** What the layouts of all wafers have in common. */
  public WaferLayout layout() {
    return ColumnMetadata.layout(table.schema());
  }

  /** The layout of each row's own wafer, which the row carries only where the wafers differ. */
  public Column layouts() {
    return coalesce(optional(LAYOUT), lit(layout().toJson()));
  }

  /** The fastest table for a pass that reads no test. */
  public Dataset<Row> narrowest() {
    return narrow == null ? table : narrow;
  }

  /** Whether any row meets a condition that reads no test. */
  public boolean anyRow(Column condition) {
    return !narrowest().where(condition).select(lit(1)).takeAsList(1).isEmpty();
  }

  /** The role whose standard name a column has. */
  public Optional<DieColumn> roleOf(String column) {
    return roles.stream().filter(role -> role.column().equals(column)).findFirst();
  }

  boolean describesRows(StructField field) {
    return field.name().startsWith(PREFIX) || roleOf(field.name()).isPresent();
  }

  /** The columns that are neither a {@link DieColumn} nor a working column: tests, and the rest. */
  public List<StructField> otherColumns() {
    return fields().stream().filter(field -> !describesRows(field)).toList();
  }

  /** The numeric columns that are measurements, and that the options ask for. */
  public List<String> tests(ReadOptions options) {
    return options.tests(
        otherColumns().stream().filter(field -> field.dataType() instanceof NumericType).toList());
  }

  /** The tests, whatever {@code --features} and {@code --exclude} say. */
  public List<String> unfilteredTests(ReadOptions options) {
    return tests(options.withTests(TestFilter.ALL, options.reserved()));
  }

  /** The column that the user means by a name: as the table has it, or as a file spells it. */
  public Optional<String> find(String name) {
    return Names.find(name, List.of(table.columns()))
        .or(() -> Names.find(name, spellings.keySet()).map(spellings::get).map(DieColumn::column));
  }

  public String require(String what, String name) {
    return find(name).orElseGet(() -> Choices.find(what, name, names()));
  }

  /** Every name by which the user may refer to a column. */
  public List<String> names() {
    Stream<String> own = Stream.of(table.columns()).filter(name -> !name.startsWith(PREFIX));
    return Stream.concat(own, spellings.keySet().stream()).distinct().toList();
  }

  /** The key as expressions. Unlike {@link #key}, this takes no pass, and keeps empty columns. */
  public KeyColumns keyColumns() {
    return keyColumns(DieKey.of(roles));
  }

  public KeyColumns keyColumns(DieKey key) {
    return new KeyColumns(table.schema(), key);
  }

  /** The key, without the columns that are wholly empty, as x and y are in a final test. */
  public DieKey key() {
    Set<DieColumn> key = EnumSet.copyOf(DieKey.COLUMNS);
    key.retainAll(roles);
    if (!key.isEmpty()) {
      Column[] columns = key.stream().map(this::optional).toArray(Column[]::new);
      for (Row first : narrowest().select(columns).takeAsList(1)) {
        key.removeIf(
            role -> first.getAs(role.column()) == null && !anyRow(optional(role).isNotNull()));
      }
    }
    return DieKey.of(key);
  }
}
