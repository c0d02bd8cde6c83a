package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Choices;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Parts or dies as the readers give them: a row each, with the {@link DieColumn}s under their own
 * names.
 *
 * @param spellings the other names under which files have those columns
 * @param origins the files that were read
 * @param narrow the same rows without their tests, where a reader can give those much faster
 */
public record RawDies(
    Dataset<Row> table,
    Set<DieColumn> roles,
    Map<String, DieColumn> spellings,
    List<Origin> origins,
    @Nullable Dataset<Row> narrow) {
  /** Starts the names of the columns below, which the library's users never see. */
  public static final String PREFIX = "__source_";

  /** The file that a row came from; see {@link OriginIndex}. */
  public static final String FILE = PREFIX + "file";

  /** The row's number in that file, from 1. */
  public static final String ROW = PREFIX + "row";

  /** The test step. This and the further columns are there only where a file states them. */
  public static final String STEP = PREFIX + "step";

  /** When the test of the wafer, or else of the lot, began. */
  public static final String TIME = PREFIX + "time";

  /** {@link #FLAGGED} or {@link #ONE_WAFER}, for a part that replaces another without a wafer. */
  public static final String REPLACES = PREFIX + "replaces";

  /** The wafer's id as it was written, where that is not the key's form: 02 for the wafer 2. */
  public static final String WAFER_ID = PREFIX + "wafer";

  /** A line of JSON for each layout that is stated for the row; see {@link #layouts}. */
  public static final String LAYOUT = PREFIX + "layout";

  /** In a lot table, the place of the row's step in their order, which a time may not tell. */
  public static final String STEP_PLACE = PREFIX + "step_place";

  /** The temperature of the test, as the file writes it. */
  public static final String TEMPERATURE = PREFIX + "temperature";

  /** The test program, or whatever else was set for the run. */
  public static final String CONDITION = PREFIX + "condition";

  /** The product. */
  public static final String DEVICE = PREFIX + "device";

  /** True where the tester says in so many words that the part failed, and not by its bin alone. */
  public static final String FAILED = PREFIX + "failed";

  /** True where a datalog marks one of the part's values as failing. */
  public static final String MARKED = PREFIX + "marked";

  /** For a die with several steps, the {@link #FILE} of the test that decided its fate. */
  public static final String DECIDING_FILE = PREFIX + "deciding_file";

  /** Likewise its {@link #ROW}. */
  public static final String DECIDING_ROW = PREFIX + "deciding_row";

  /** The part says that it is a retest. */
  public static final int FLAGGED = 1;

  /** The part's file holds one wafer, though it does not name it. */
  public static final int ONE_WAFER = 2;

  /**
   * A file that was read.
   *
   * @param fingerprint equal for equal content; a view has a comma-separated list, with one for
   *     each row of a sample
   * @param columns in lower case, those that it has
   */
  public record Origin(
      InputFile file, String fingerprint, Set<String> columns, StatedLimits limits) {
    public Origin(InputFile file, String fingerprint, Set<String> columns) {
      this(file, fingerprint, columns, StatedLimits.NONE);
    }
  }

  public RawDies on(Dataset<Row> other) {
    return new RawDies(other, roles, spellings, origins, null);
  }

  /** This lot after a change that reads no test. */
  public RawDies map(UnaryOperator<Dataset<Row>> change) {
    return new RawDies(
        change.apply(table),
        roles,
        spellings,
        origins,
        narrow == null ? null : change.apply(narrow));
  }

  /** This lot with a column that is computed from no test, in place of any of that name. */
  public RawDies with(String name, Column value) {
    Metadata metadata = has(name) ? table.schema().apply(name).metadata() : Metadata.empty();
    return map(rows -> rows.withColumn(name, value.as(name, metadata)));
  }

  public RawDies with(DieColumn role, Column value) {
    Set<DieColumn> more = EnumSet.of(role);
    more.addAll(roles);
    return new RawDies(table, more, spellings, origins, narrow).with(role.column(), value);
  }

  public boolean has(String column) {
    return table.schema().getFieldIndex(column).isDefined();
  }

  /** A column, or nulls where the lot lacks it. */
  public Column optional(String column) {
    return has(column) ? col(Names.quoted(column)) : lit(null);
  }

  /** The column of a role, or nulls where none has that role. */
  public Column optional(DieColumn role) {
    return roles.contains(role) ? col(role.column()) : lit(null);
  }

  /** This lot, noting that some of its other columns were read for a role. */
  public RawDies spelling(DieColumn role, Collection<String> columns) {
    Map<String, DieColumn> all = new HashMap<>(spellings);
    columns.forEach(column -> all.putIfAbsent(column, role));
    return new RawDies(table, roles, all, origins, narrow);
  }

  /**
   * For each file, the first of those that came with it. A table is often written as many Parquet
   * files, which then have the same columns, or in a lot table the same delivery.
   */
  public List<Integer> sources() {
    Map<Object, Integer> first = new HashMap<>();
    List<Integer> sources = new ArrayList<>();
    for (Origin origin : origins) {
      boolean plainParquet =
          origin.file.format().isColumnar() && Delivery.of(origin.file).isEmpty();
      sources.add(
          first.computeIfAbsent(
              plainParquet ? origin.columns : origin.fingerprint, unused -> sources.size()));
    }
    return sources;
  }

  /** What holds for the layout of every wafer. */
  public WaferLayout layout() {
    return has(DieColumn.X.column())
        ? ColumnMetadata.layout(table.schema().apply(DieColumn.X.column()))
        : WaferLayout.UNKNOWN;
  }

  /** For each row the layout of its own wafer, which it carries only where the wafers differ. */
  public Column layouts() {
    return coalesce(optional(LAYOUT), lit(layout().toJson()));
  }

  /** At least the columns that describe the rows. */
  public Dataset<Row> described() {
    return narrow == null ? table : narrow;
  }

  /** The columns without a role. */
  public List<StructField> others() {
    Set<String> described = roles.stream().map(DieColumn::column).collect(Collectors.toSet());
    return Stream.of(table.schema().fields())
        .filter(field -> !described.contains(field.name()) && !field.name().startsWith(PREFIX))
        .toList();
  }

  /** The numeric columns that are measurements, and wanted. */
  public List<String> tests(ReadOptions options) {
    return options.wanted(
        others().stream().filter(one -> one.dataType() instanceof NumericType).toList());
  }

  /** The column that the user means by a name: as the lot has it, or as a file spells it. */
  public Optional<String> find(String name) {
    return Names.find(name, List.of(table.columns()))
        .or(() -> Names.find(name, spellings.keySet()).map(spellings::get).map(DieColumn::column));
  }

  public String require(String what, String name) {
    return find(name).orElseGet(() -> Choices.find(what, name, names()));
  }

  /** Every name that the user may give a column. */
  public List<String> names() {
    Stream<String> own = Stream.of(table.columns()).filter(name -> !name.startsWith(PREFIX));
    return Stream.concat(own, spellings.keySet().stream()).distinct().toList();
  }

  /** The key, without the columns that are wholly empty, as the place is in a final test. */
  public DieKey key() {
    Set<DieColumn> key = EnumSet.copyOf(DieKey.PARTS);
    key.retainAll(roles);
    if (key.isEmpty()) {
      return DieKey.of(key);
    }
    Column[] columns = key.stream().map(role -> col(role.column())).toArray(Column[]::new);
    for (Row first : described().select(columns).takeAsList(1)) {
      key.removeIf(role -> first.getAs(role.column()) == null && isEmpty(role.column()));
    }
    return DieKey.of(key);
  }

  private boolean isEmpty(String column) {
    return described().select(column).where(col(column).isNotNull()).takeAsList(1).isEmpty();
  }
}
