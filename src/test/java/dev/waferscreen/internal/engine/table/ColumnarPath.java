package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.scan.ColumnarScans;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tells whether a table's values would be read as columnar batches, and not as rows. */
public final class ColumnarPath {
  private ColumnarPath() {}

  /** The table must have the columns y and label. */
  public static boolean serves(Dataset<Row> table) {
    return serves(table, "y");
  }

  /** The table must have this test and the column label. */
  public static boolean serves(Dataset<Row> table, String test) {
    return ColumnarScans.columnar(table, List.of(col(test)), List.of(col("label"), col(test)))
        .isPresent();
  }
}
