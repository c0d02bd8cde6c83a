package dev.waferscreen.internal.read.catalog;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's rows lie, as far as its hidden columns tell.
 *
 * @param file the data file, or for a table without files the task that read the row
 * @param time when that file was written, in milliseconds
 * @param index the row's place in the file, from 0; null where the table does not tell
 * @param split where the piece of the file begins that one task reads
 */
record RowOrigins(Column file, Column time, @Nullable Column index, Column split) {
  /** Spark counts a task's rows in the low bits of their ids. */
  private static final long IN_TASK = (1L << 33) - 1;

  static RowOrigins of(Dataset<Row> table) {
    Optional<Column> file = hidden(table, "_file");
    Optional<Column> position = hidden(table, "_pos");
    if (file.isPresent() && position.isPresent()) {
      return new RowOrigins(file.get(), lit(0L), position.get(), lit(0L));
    }
    Optional<Column> metadata =
        hidden(table, "_metadata").filter(one -> has(table, one, "file_block_start"));
    if (metadata.isEmpty()) {
      return new RowOrigins(
          functions.spark_partition_id().cast("string"),
          lit(0L),
          monotonically_increasing_id().bitwiseAND(IN_TASK),
          lit(0L));
    }
    Column facts = metadata.get();
    // Delta tells a row's index only in the tables that can have deletion vectors.
    return new RowOrigins(
        facts.getField("file_path"),
        functions.unix_millis(facts.getField("file_modification_time")),
        has(table, facts, "row_index") ? facts.getField("row_index") : null,
        facts.getField("file_block_start"));
  }

  private static Optional<Column> hidden(Dataset<Row> table, String name) {
    try {
      return Optional.of(table.metadataColumn(name));
    } catch (Exception absent) {
      // Spark's AnalysisException is checked, yet undeclared.
      return Optional.empty();
    }
  }

  private static boolean has(Dataset<Row> table, Column struct, String field) {
    return table.select(struct).schema().fields()[0].dataType() instanceof StructType fields
        && fields.getFieldIndex(field).isDefined();
  }
}
