package dev.waferscreen.internal.check;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.text.Numbers;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Finds wafers whose x and y reach outside those of the training wafers. That shows another origin
 * or another product, on which a model that reads x and y would flag the wrong dies.
 */
final class MovedOrigin {
  private MovedOrigin() {}

  /** The range of x and y over all tested dies, before any filter. Null if none has a place. */
  static TrainingLot.@Nullable Extent outline(DieTable dies) {
    return extents(dies, lit("")).collectAsList().stream()
        .findFirst()
        .map(MovedOrigin::extent)
        .orElse(null);
  }

  private static Dataset<Row> extents(DieTable dies, Column group) {
    Column x = dies.keys().place(DieColumn.X);
    Column y = dies.keys().place(DieColumn.Y);
    return dies.unfiltered()
        .table()
        .where(functions.abs(x.plus(y)).lt(Double.POSITIVE_INFINITY))
        .groupBy(group.as("wafer"))
        .agg(
            functions.min(x).as("fromX"),
            functions.max(x).as("toX"),
            functions.min(y).as("fromY"),
            functions.max(y).as("toY"));
  }

  private static TrainingLot.Extent extent(Row row) {
    return new TrainingLot.Extent(
        row.getDouble(1), row.getDouble(2), row.getDouble(3), row.getDouble(4));
  }

  static void warn(DieTable dies, TrainingLot.Extent outline, Warnings warnings) {
    Column outsideX = col("fromX").lt(outline.fromX()).or(col("toX").gt(outline.toX()));
    Column outsideY = col("fromY").lt(outline.fromY()).or(col("toY").gt(outline.toY()));
    Dataset<Row> outside = extents(dies, dies.keys().wafer()).where(outsideX.or(outsideY));
    Row found =
        outside.agg(functions.count(lit(1)), functions.min(functions.struct(col("*")))).first();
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
