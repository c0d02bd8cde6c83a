package dev.waferscreen.internal.read.catalog;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.read.lot.RawDies;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Adds working columns that say where each row of a table is stored, as far as its metadata columns
 * tell. From them a row gets the same number in every pass.
 */
final class RowOrigins {
  /** The data file, or for a table without files the task that read the row. */
  static final String PATH = DieTable.PREFIX + "piece";

  /** When that file was written, in milliseconds. */
  static final String TIME = DieTable.PREFIX + "time";

  /** The row's index in the file, or 0 for all rows where the table does not tell. */
  static final String INDEX = DieTable.PREFIX + "index";

  // Without an index: where the task's split of the file begins, and an id that rises within it.
  private static final String SPLIT = DieTable.PREFIX + "split";
  private static final String IN_SPLIT = DieTable.PREFIX + "in_split";

  /** Spark counts a task's rows in the low bits of their ids. */
  private static final long IN_TASK = (1L << 33) - 1;

  private RowOrigins() {}

  static List<Column> columns(Dataset<Row> table) {
    // Iceberg has _file and _pos, while Delta and Spark's own file formats have _metadata.
    Optional<Column> file = metadata(table, "_file");
    Optional<Column> position = metadata(table, "_pos");
    if (file.isPresent() && position.isPresent()) {
      return List.of(file.get().as(PATH), lit(0L).as(TIME), position.get().as(INDEX));
    }
    Column struct = metadata(table, "_metadata").orElse(null);
    if (struct == null || !has(table, struct, "file_block_start")) {
      Column task = functions.spark_partition_id().cast("string");
      Column index = monotonically_increasing_id().bitwiseAND(IN_TASK);
      return List.of(task.as(PATH), lit(0L).as(TIME), index.as(INDEX));
    }
    Column path = struct.getField("file_path").as(PATH);
    Column time = functions.unix_millis(struct.getField("file_modification_time")).as(TIME);
    // Delta tells a row's index only in the tables that can have deletion vectors.
    if (has(table, struct, "row_index")) {
      return List.of(path, time, struct.getField("row_index").as(INDEX));
    }
    Column split = struct.getField("file_block_start").as(SPLIT);
    return List.of(
        path, time, lit(0L).as(INDEX), split, monotonically_increasing_id().as(IN_SPLIT));
  }

  /** Replaces the working columns by {@link RawDies#FILE} and {@link RawDies#ROW}. */
  static Dataset<Row> withFileAndRow(Dataset<Row> rows, String filePrefix) {
    // Spark drops the window's shuffle from every pass that does not ask for the number.
    Column number =
        List.of(rows.columns()).contains(SPLIT)
            ? functions.rank().over(Window.partitionBy(PATH).orderBy(SPLIT, IN_SPLIT))
            : col(INDEX).plus(1);
    Column file = functions.concat(lit(filePrefix), col(PATH));
    return rows.select(col("*"), file.as(RawDies.FILE), number.cast("long").as(RawDies.ROW))
        .drop(PATH, TIME, INDEX, SPLIT, IN_SPLIT);
  }

  private static Optional<Column> metadata(Dataset<Row> table, String name) {
    try {
      return Optional.of(table.metadataColumn(name));
    } catch (Exception absent) {
      // Spark's AnalysisException is checked, yet undeclared.
      return Optional.empty();
    }
  }

  private static boolean has(Dataset<Row> table, Column struct, String field) {
    return table.select(struct).schema().fields()[0].dataType() instanceof StructType type
        && type.getFieldIndex(field).isDefined();
  }
}
