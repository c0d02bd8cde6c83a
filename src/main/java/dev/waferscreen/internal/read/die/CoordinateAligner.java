package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.Alignments;
import dev.waferscreen.internal.read.options.GridTransform;
import dev.waferscreen.internal.text.Listing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF5;
import org.apache.spark.sql.types.DataTypes;

/** Carries out {@code --align}: transforms x and y of the rows that each target means. */
final class CoordinateAligner {
  private CoordinateAligner() {}

  static RawDies align(RawDies rows, Alignments alignments, Warnings warnings) {
    if (alignments.targets().isEmpty()) {
      return rows;
    }
    if (!rows.has(DieColumn.X)) {
      throw Refusal.of("Cannot use --align: the dies have no coordinates.");
    }
    Column target = targets(rows, alignments, warnings);
    Column x = coordinate(rows, DieColumn.X);
    Column y = coordinate(rows, DieColumn.Y);
    Column newX = x;
    Column newY = y;
    Column turned = lit(false);
    for (Map.Entry<String, GridTransform> entry : alignments.transforms().entrySet()) {
      Column meant = target.eqNullSafe(entry.getKey());
      GridTransform to = entry.getValue();
      Column movedX = (to.swaps() ? y : x).multiply(to.xSign()).plus((int) to.dx());
      Column movedY = (to.swaps() ? x : y).multiply(to.ySign()).plus((int) to.dy());
      newX = when(meant, movedX).otherwise(newX);
      newY = when(meant, movedY).otherwise(newY);
      turned = to.keepsAxes() ? turned : turned.or(meant);
    }
    Map<String, Column> place = Map.of("x", newX.as("x", rows.field("x").metadata()), "y", newY);
    // What a file says of its axes no longer holds once they are turned.
    Column layout =
        when(turned, WaferLayout.UNKNOWN.toJson()).otherwise(rows.optional(RawDies.LAYOUT));
    return rows.with(RawDies.LAYOUT, layout).map(table -> table.withColumns(place));
  }

  /** Each row's target, or null. Targets are matched once for each run, on the driver. */
  private static Column targets(RawDies rows, Alignments alignments, Warnings warnings) {
    Column[] run = {
      col(RawDies.FILE),
      rows.text(RawDies.STEP),
      rows.text(RawDies.TEMPERATURE),
      rows.text(RawDies.CONDITION),
      rows.keyColumns().text(List.of(DieColumn.WAFER.column()))
    };
    OriginIndex index = new OriginIndex(rows.origins());
    Map<List<String>, String> targets = new HashMap<>();
    for (Row row : rows.narrowest().select(run).distinct().collectAsList()) {
      InputFile file = rows.origins().get(index.of(row.getString(0))).file();
      RunSetup setup = new RunSetup(row.getString(2), row.getString(3), "");
      List<String> key = IntStream.range(0, run.length).mapToObj(row::getString).toList();
      alignments
          .target(new Alignments.Rows(file, row.getString(1), setup, row.getString(4)))
          .ifPresent(target -> targets.put(key, target));
    }
    List<String> unused = ListUtils.removeAll(alignments.targets(), targets.values());
    if (!unused.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "No step or file has the name %s of --align, so nothing is moved for it.",
          Listing.of(unused));
    }
    UDF5<String, String, String, String, String, String> target =
        (file, step, temperature, condition, wafer) ->
            targets.get(List.of(file, step, temperature, condition, wafer));
    return udf(target, DataTypes.StringType).apply(run);
  }

  private static Column coordinate(RawDies rows, DieColumn axis) {
    String name = axis.column();
    return rows.isNumeric(name) ? col(name) : expr("try_cast(" + name + " as double)");
  }
}
