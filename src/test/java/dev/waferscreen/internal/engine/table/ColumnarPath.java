package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.engine.scan.ColumnarScans;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tells which way the kernels are fed. */
public final class ColumnarPath {
  private ColumnarPath() {}

  /** Of a table with the columns y and label. */
  public static boolean serves(Dataset<Row> table) {
    return serves(table, "y");
  }

  /** Of a table with this test and the column label. */
  public static boolean serves(Dataset<Row> table, String test) {
    return ColumnarScans.columnar(table, List.of(col(test)), List.of(col("label"), col(test)))
        .isPresent();
  }
}
