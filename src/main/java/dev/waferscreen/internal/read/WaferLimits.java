package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/**
 * A column has one pair of tester limits, but its wafers may have been tested under others. Those
 * are noted in the column's metadata by wafer, and so reach the lot table and the stages too.
 */
public final class WaferLimits {
  private WaferLimits() {}

  /** The dies of one wafer and step that one file has. */
  private record Piece(String wafer, String step, StatedLimits file, long firstRow) {}

  /** For a job that needs none, since a column with new metadata is read more slowly. */
  public static RawDies ignored(RawDies lot) {
    List<RawDies.Origin> origins =
        lot.origins().stream()
            .map(one -> new RawDies.Origin(one.file(), one.fingerprint(), one.columns()))
            .toList();
    return new RawDies(lot.table(), lot.roles(), lot.spellings(), origins, lot.narrow());
  }

  /** It takes a narrow pass, but only where the files disagree. */
  static RawDies noted(SameDies dies) {
    RawDies lot = dies.lot();
    Set<StatedLimits> files = Collections.newSetFromMap(new IdentityHashMap<>());
    lot.origins().forEach(one -> files.add(one.limits()));
    Map<String, TestDefinition> disputed = new HashMap<>();
    for (StructField field : lot.others()) {
      TestDefinition test = ColumnMetadata.test(field);
      if (names(test).anyMatch(name -> files.stream().anyMatch(file -> file.differ(name, test)))) {
        disputed.put(field.name(), test);
      }
    }
    if (disputed.isEmpty()) {
      return lot;
    }
    List<Piece> pieces = pieces(dies);
    List<Column> columns = new ArrayList<>();
    for (StructField field : lot.table().schema().fields()) {
      Column column = col(Names.quoted(field.name()));
      TestDefinition test = disputed.get(field.name());
      columns.add(
          test == null
              ? column
              : column.as(
                  field.name(),
                  ColumnMetadata.of(noted(test, pieces), field.dataType()).metadata()));
    }
    Dataset<Row> table = lot.table().select(columns.toArray(Column[]::new));
    return new RawDies(table, lot.roles(), lot.spellings(), lot.origins(), lot.narrow());
  }

  /** Two files with other limits for one wafer leave it the wider ones. */
  private static TestDefinition noted(TestDefinition test, List<Piece> pieces) {
    Map<String, SpecLimits> byWafer = new TreeMap<>();
    List<String> names = names(test).toList();
    for (Piece piece : pieces) {
      String key = TestDefinition.key(piece.wafer, piece.step);
      names.stream()
          .flatMap(name -> piece.file.on(name, piece.wafer, piece.step, piece.firstRow).stream())
          .findFirst()
          .ifPresent(limits -> byWafer.merge(key, limits, SpecLimits::widest));
    }
    byWafer.values().removeIf(test.limits()::equals);
    return test.withLimitsByWafer(byWafer);
  }

  private static Stream<String> names(TestDefinition test) {
    return Stream.concat(
            Stream.of(test.name()),
            test.lineage().former().stream().map(TestDefinition.FormerName::name))
        .map(Names::lower);
  }

  private static List<Piece> pieces(SameDies dies) {
    RawDies lot = dies.lot();
    OriginIndex index = new OriginIndex(lot.origins());
    Column step = dies.steps().isEmpty() ? lit("") : coalesce(lot.optional(RawDies.STEP), lit(""));
    return lot
        .described()
        .groupBy(new KeyColumns(lot.table().schema(), lot.key()).wafer(), step, col(RawDies.FILE))
        .min(RawDies.ROW)
        .collectAsList()
        .stream()
        .map(
            piece ->
                new Piece(
                    piece.getString(0),
                    piece.getString(1),
                    lot.origins().get(index.of(piece.getString(2))).limits(),
                    piece.getLong(3)))
        .toList();
  }
}
