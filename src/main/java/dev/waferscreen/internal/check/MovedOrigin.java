package dev.waferscreen.internal.check;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.struct;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.TrainingLot.Extent;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Finds wafers whose x and y reach outside those of the training wafers. That shows another origin
 * or another product, on which a model that reads x and y would flag the wrong dies.
 */
final class MovedOrigin {
  private MovedOrigin() {}

  /** The range of x and y over all tested dies, before any filter. Null if none has a place. */
  static @Nullable Extent outline(DieTable dies) {
    List<Row> all = extents(dies, lit("")).collectAsList();
    return all.isEmpty() ? null : extent(all.get(0));
  }

  private static Dataset<Row> extents(DieTable dies, Column group) {
    Column x = dies.keys().place(DieColumn.X);
    Column y = dies.keys().place(DieColumn.Y);
    return dies.unfiltered()
        .table()
        .where(abs(x.plus(y)).lt(Double.POSITIVE_INFINITY))
        .groupBy(group.as("wafer"))
        .agg(min(x).as("fromX"), max(x).as("toX"), min(y).as("fromY"), max(y).as("toY"));
  }

  private static Extent extent(Row row) {
    return new Extent(row.getDouble(1), row.getDouble(2), row.getDouble(3), row.getDouble(4));
  }

  static void warn(DieTable dies, Extent outline, Warnings warnings) {
    Column outsideX = col("fromX").lt(outline.fromX()).or(col("toX").gt(outline.toX()));
    Column outsideY = col("fromY").lt(outline.fromY()).or(col("toY").gt(outline.toY()));
    Dataset<Row> outside = extents(dies, dies.keys().wafer()).where(outsideX.or(outsideY));
    Row found = outside.agg(count(lit(1)), min(struct(col("*")))).first();
    if (found.getLong(0) == 0) {
      return;
    }
    Row first = found.getStruct(1);
    String wafer = KeyText.shown(first.getString(0));
    warnings.add(
        Warning.Kind.MOVED,
        "The model reads x and y, and %s outside the outline that it learned, which has %s. %s has"
            + " %s, so the origin %s. Its Cics on the place then hit the wrong dies: give --align,"
            + " or fit with --use-places false.",
        Numbers.of(found.getLong(0), "wafer") + (found.getLong(0) == 1 ? " reaches" : " reach"),
        outline.describe(),
        wafer.isEmpty() ? "This one" : "The wafer " + wafer,
        extent(first).describe(),
        outline
            .shiftTo(extent(first))
            .map(way -> "has moved by " + way + ", or an axis is mirrored")
            .orElse("or the product may be another"));
  }
}
