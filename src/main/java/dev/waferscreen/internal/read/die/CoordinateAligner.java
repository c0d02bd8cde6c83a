package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.lot.Alignments;
import dev.waferscreen.internal.read.lot.GridTransform;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/** Carries out {@code --align}. */
final class CoordinateAligner {
  private CoordinateAligner() {}

  static RawDies of(RawDies given, Alignments moves, Warnings warnings) {
    if (moves.names().isEmpty()) {
      return given;
    }
    if (!given.roles().contains(DieColumn.X)) {
      throw new InputException("Cannot use --align: the dies have no coordinates.");
    }
    OriginIndex index = new OriginIndex(given.origins());
    Column wafer =
        new KeyColumns(given.table().schema(), DieKey.of(given.roles()))
            .text(List.of(DieColumn.WAFER.column()));
    Stream<Column> facts =
        Stream.of(RawDies.FILE, RawDies.STEP, RawDies.TEMPERATURE, RawDies.CONDITION)
            .map(one -> coalesce(given.optional(one), lit("")));
    Column run =
        concat_ws(KeyText.SEPARATOR, Stream.concat(facts, Stream.of(wafer)).toArray(Column[]::new));
    Map<String, String> names = new HashMap<>();
    for (String one :
        given.described().select(run).distinct().as(Encoders.STRING()).collectAsList()) {
      List<String> parts = KeyText.values(one);
      InputFile file = given.origins().get(index.of(parts.get(0))).file();
      moves
          .name(
              new Alignments.Rows(
                  file, parts.get(1), new RunSetup(parts.get(2), parts.get(3), ""), parts.get(4)))
          .ifPresent(name -> names.put(one, name));
    }
    List<String> unused = ListUtils.removeAll(moves.names(), names.values());
    if (!unused.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "No step or file has the name %s of --align, so nothing is moved for it.",
          Names.list(unused));
    }
    UDF1<String, String> nameOf = names::get;
    Column name = udf(nameOf, DataTypes.StringType).apply(run);
    Column x = coordinate(given, DieColumn.X);
    Column y = coordinate(given, DieColumn.Y);
    Column newX = x;
    Column newY = y;
    Column turned = lit(false);
    for (Map.Entry<String, GridTransform> entry : moves.moves().entrySet()) {
      Column moved = name.eqNullSafe(entry.getKey());
      GridTransform move = entry.getValue();
      newX =
          when(moved, (move.swaps() ? y : x).multiply(move.xSign()).plus((int) move.dx()))
              .otherwise(newX);
      newY =
          when(moved, (move.swaps() ? x : y).multiply(move.ySign()).plus((int) move.dy()))
              .otherwise(newY);
      turned = move.keepsAxes() ? turned : turned.or(moved);
    }
    Map<String, Column> place =
        Map.of("x", newX.as("x", given.table().schema().apply("x").metadata()), "y", newY);
    // What a file says of its axes no longer holds once they are turned.
    return given
        .with(
            RawDies.LAYOUT,
            when(turned, WaferLayout.UNKNOWN.toJson()).otherwise(given.optional(RawDies.LAYOUT)))
        .map(rows -> rows.withColumns(place));
  }

  private static Column coordinate(RawDies lot, DieColumn axis) {
    return lot.table().schema().apply(axis.column()).dataType() instanceof NumericType
        ? col(axis.column())
        : expr("try_cast(" + axis.column() + " as double)");
  }
}
