package dev.waferscreen.internal.read.catalog;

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
import dev.waferscreen.internal.read.lot.ReadOptions;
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
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/** Reads the live rows of a table, which are the same in all passes whatever others write to it. */
public final class TableLots {
  private static final String PIECE = DieTable.PREFIX + "piece";
  private static final String TIME = DieTable.PREFIX + "time";
  private static final String INDEX = DieTable.PREFIX + "index";
  private static final String SPLIT = DieTable.PREFIX + "split";
  private static final String IN_SPLIT = DieTable.PREFIX + "in_split";

  /** How many rows make the fingerprint of a view, or of a table without a snapshot. */
  private static final int SAMPLE_ROWS = 64;

  /** The live rows of one of a table's files. */
  private record Piece(String file, long time, long rows, long hash) {}

  private TableLots() {}

  /** A table or a view of the catalog. */
  public static RawDies read(SparkSession spark, InputFile table, ReadOptions options) {
    Snapshot snapshot;
    try {
      snapshot = Snapshot.of(spark, table.table());
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      throw new InputException(
          "Cannot read "
              + table.name()
              + ": "
              + InputException.firstLine(e)
              + ". A catalog needs its jar and its settings in the Spark session, and Hive's needs"
              + " spark.sql.catalogImplementation=hive.",
          e);
    }
    return read(
        snapshot,
        file -> InputFile.inTable(snapshot.name(), file),
        file -> true,
        table.name(),
        options);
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
    Map<DieColumn, String> roles = options.described(names);
    RowOrigins places = RowOrigins.of(snapshot.rows());
    Dataset<Row> rows = placed(snapshot.rows(), names, ColumnUnion.renamed(names, roles), places);
    if (!snapshot.pinned()) {
      rows = rows.localCheckpoint();
    }
    List<Piece> live = pieces(rows);
    List<Piece> chosen =
        live.stream()
            .filter(piece -> wanted.test(piece.file))
            .sorted(
                Comparator.<Piece>comparingLong(
                        piece -> snapshot.commit().applyAsLong(piece.file, piece.time))
                    .thenComparing(Piece::file, KeyText.ORDER))
            .toList();
    if (chosen.isEmpty()) {
      throw Refusal.of("Cannot read %s: the table has no live row there.", asked);
    }
    if (chosen.size() < live.size()) {
      rows = rows.where(col(PIECE).isin(chosen.stream().map(Piece::file).toArray()));
    }
    Set<String> filled = names.stream().map(Names::lower).collect(Collectors.toSet());
    String sample = snapshot.pinned() ? null : sampleOf(rows);
    List<RawDies.Origin> origins = new ArrayList<>();
    for (Piece piece : chosen) {
      origins.add(
          new RawDies.Origin(
              named.apply(piece.file), sample != null ? sample : fingerprint(piece), filled));
    }
    // Spark drops the shuffle from every pass that does not ask for the number.
    Column number =
        places.index() != null
            ? col(INDEX).plus(1)
            : functions.rank().over(Window.partitionBy(PIECE).orderBy(SPLIT, IN_SPLIT));
    String prefix =
        origins.get(0).file().isInCatalog() ? InputFile.inTable(snapshot.name(), "").name() : "";
    Column file = functions.concat(lit(prefix), col(PIECE));
    return new RawDies(
        rows.select(col("*"), file.as(RawDies.FILE), number.cast("long").as(RawDies.ROW))
            .drop(PIECE, TIME, INDEX, SPLIT, IN_SPLIT),
        roles.keySet(),
        ColumnUnion.spellings(roles),
        origins,
        null);
  }

  private static Dataset<Row> placed(
      Dataset<Row> table, List<String> names, List<String> renamed, RowOrigins places) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      columns.add(col(Names.quoted(names.get(i))).as(renamed.get(i)));
    }
    columns.add(places.file().as(PIECE));
    columns.add(places.time().as(TIME));
    columns.add((places.index() != null ? places.index() : lit(0L)).as(INDEX));
    if (places.index() == null) {
      columns.add(places.split().as(SPLIT));
      // The ids rise within a split of a file, whichever task reads it.
      columns.add(functions.monotonically_increasing_id().as(IN_SPLIT));
    }
    return table.select(columns.toArray(Column[]::new));
  }

  private static List<Piece> pieces(Dataset<Row> rows) {
    return rows
        .select(col(PIECE), col(TIME), functions.xxhash64(col(INDEX)).as("hash"))
        .groupBy(PIECE, TIME)
        .agg(functions.count(lit(1)), functions.expr("bit_xor(hash)"))
        .collectAsList()
        .stream()
        .map(one -> new Piece(one.getString(0), one.getLong(1), one.getLong(2), one.getLong(3)))
        .toList();
  }

  /** A snapshot's files are never changed, so the name and the live rows stand for the content. */
  private static String fingerprint(Piece piece) {
    String content = piece.file.substring(piece.file.lastIndexOf('/') + 1) + "/" + piece.hash;
    return Long.toHexString(piece.rows) + "c" + DigestUtils.sha256Hex(content).substring(0, 12);
  }

  /**
   * The smallest hashes of the rows' values, joined by commas. Two tables with many rows in common
   * almost surely share one of these hashes, however their rows are split among tasks.
   */
  private static String sampleOf(Dataset<Row> rows) {
    Stream<Column> values =
        Stream.of(rows.schema().fields())
            .filter(one -> !one.name().startsWith(DieTable.PREFIX))
            .filter(
                one ->
                    one.dataType() instanceof NumericType
                        || one.dataType().equals(DataTypes.StringType))
            .map(one -> col(Names.quoted(one.name())));
    Column hash =
        functions.xxhash64(Stream.concat(Stream.of(lit(0)), values).toArray(Column[]::new));
    return rows.select(hash.as("hash")).orderBy("hash").limit(SAMPLE_ROWS).collectAsList().stream()
        .map(one -> Long.toHexString(one.getLong(0)))
        .collect(Collectors.joining(","));
  }
}
