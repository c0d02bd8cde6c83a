package dev.waferscreen.internal.read.catalog;

import static dev.waferscreen.internal.read.catalog.RowOrigins.INDEX;
import static dev.waferscreen.internal.read.catalog.RowOrigins.PATH;
import static dev.waferscreen.internal.read.catalog.RowOrigins.TIME;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Reads the live rows of a table or a view as a lot. They are the same in all passes, whatever
 * others write to the table.
 */
public final class TableLots {
  /** How many rows make the fingerprint of a view, or of a table without a snapshot. */
  private static final int SAMPLE_ROWS = 64;

  /** One of a table's files, with the number of its live rows and a hash of their indexes. */
  private record DataFile(String path, long time, long rows, long hash) {}

  private TableLots() {}

  /** A table or a view of the catalog. */
  public static RawDies read(SparkSession spark, InputFile table, ReadOptions options) {
    Snapshot snapshot;
    try {
      snapshot = Snapshot.of(spark, table.table());
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      String message =
          "Cannot read %s: %s. A catalog needs its jar and its settings in the Spark session, and"
              + " Hive's needs spark.sql.catalogImplementation=hive.";
      throw Refusal.after(
          e, message, table.name(), StringUtils.removeEnd(InputException.firstLine(e), "."));
    }
    Function<String, InputFile> named = file -> InputFile.inTable(snapshot.name(), file);
    return read(snapshot, named, file -> true, table.name(), options);
  }

  /** The rows of the {@code wanted} files, which the user has asked for as {@code asked}. */
  static RawDies read(
      Snapshot snapshot,
      Function<String, InputFile> named,
      Predicate<String> wanted,
      String asked,
      ReadOptions options) {
    List<String> names =
        Stream.of(snapshot.rows().columns())
            .filter(name -> !name.equals(RawDies.FILE) && !name.equals(RawDies.ROW))
            .toList();
    Map<DieColumn, String> roles = options.dieColumns(names);
    List<String> renamed = ColumnUnion.renamed(names, roles);
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      columns.add(col(Names.quoted(names.get(i))).as(renamed.get(i)));
    }
    columns.addAll(RowOrigins.columns(snapshot.rows()));
    Dataset<Row> rows = snapshot.rows().select(columns.toArray(Column[]::new));
    if (!snapshot.pinned()) {
      rows = rows.localCheckpoint();
    }
    List<DataFile> live = dataFiles(rows);
    Comparator<DataFile> byCommit =
        Comparator.comparingLong(file -> snapshot.commit().applyAsLong(file.path, file.time));
    List<DataFile> chosen =
        live.stream()
            .filter(file -> wanted.test(file.path))
            .sorted(byCommit.thenComparing(DataFile::path, KeyText.ORDER))
            .toList();
    if (chosen.isEmpty()) {
      throw Refusal.of("Cannot read %s: the table has no live row there.", asked);
    }
    if (chosen.size() < live.size()) {
      rows = rows.where(col(PATH).isin(chosen.stream().map(DataFile::path).toArray()));
    }
    Set<String> filled = names.stream().map(Names::lower).collect(Collectors.toSet());
    String sample = snapshot.pinned() ? null : sampleOf(rows);
    List<RawDies.Origin> origins = new ArrayList<>();
    for (DataFile dataFile : chosen) {
      String fingerprint = sample != null ? sample : fingerprint(dataFile);
      origins.add(new RawDies.Origin(named.apply(dataFile.path), fingerprint, filled));
    }
    String prefix =
        origins.get(0).file().isInCatalog() ? InputFile.inTable(snapshot.name(), "").name() : "";
    rows = RowOrigins.withFileAndRow(rows, prefix);
    return new RawDies(rows, roles.keySet(), ColumnUnion.spellings(roles), origins, null);
  }

  private static List<DataFile> dataFiles(Dataset<Row> rows) {
    return rows
        .select(col(PATH), col(TIME), functions.xxhash64(col(INDEX)).as("hash"))
        .groupBy(PATH, TIME)
        .agg(functions.count(lit(1)), functions.expr("bit_xor(hash)"))
        .collectAsList()
        .stream()
        .map(row -> new DataFile(row.getString(0), row.getLong(1), row.getLong(2), row.getLong(3)))
        .toList();
  }

  /** A snapshot's files are never changed, so the name and the live rows stand for the content. */
  private static String fingerprint(DataFile dataFile) {
    String content =
        dataFile.path.substring(dataFile.path.lastIndexOf('/') + 1) + "/" + dataFile.hash;
    return Long.toHexString(dataFile.rows) + "c" + DigestUtils.sha256Hex(content).substring(0, 12);
  }

  /**
   * The smallest hashes of the rows' values, joined by commas. Two tables with many rows in common
   * almost surely share one of these hashes, however their rows are split among tasks.
   */
  private static String sampleOf(Dataset<Row> rows) {
    List<Column> values = new ArrayList<>(List.of(lit(0)));
    for (StructField field : rows.schema().fields()) {
      boolean plain =
          field.dataType() instanceof NumericType || field.dataType().equals(DataTypes.StringType);
      if (plain && !field.name().startsWith(DieTable.PREFIX)) {
        values.add(col(Names.quoted(field.name())));
      }
    }
    Column hash = functions.xxhash64(values.toArray(Column[]::new));
    return rows.select(hash.as("hash")).orderBy("hash").limit(SAMPLE_ROWS).collectAsList().stream()
        .map(row -> Long.toHexString(row.getLong(0)))
        .collect(Collectors.joining(","));
  }
}
