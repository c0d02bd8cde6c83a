package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestDefinition.WaferStep;
import dev.waferscreen.internal.read.die.ResolvedDies;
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
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A column has one pair of spec limits, but some wafers may have been tested under others. Those
 * are noted in the column's metadata by wafer, and so reach the lot table and the stages too.
 */
public final class WaferLimits {
  private WaferLimits() {}

  /** The dies of one wafer and step that one file has. */
  private record Piece(WaferStep wafer, StatedLimits file, long firstRow) {}

  /** For a job that needs no such limits, since a column with new metadata is read slowly. */
  public static RawDies ignored(RawDies rows) {
    return rows.mapOrigins(
        origin -> new RawDies.Origin(origin.file(), origin.fingerprint(), origin.columns()));
  }

  /** Takes a pass that reads no test, and only if the files disagree on some limit. */
  static RawDies noted(ResolvedDies dies) {
    RawDies rows = dies.rows();
    Set<StatedLimits> files = Collections.newSetFromMap(new IdentityHashMap<>());
    rows.origins().forEach(origin -> files.add(origin.limits()));
    Predicate<TestDefinition> isDisputed =
        test ->
            names(test).anyMatch(name -> files.stream().anyMatch(file -> file.differ(name, test)));
    List<TestDefinition> disputed =
        rows.otherColumns().stream().map(ColumnMetadata::test).filter(isDisputed).toList();
    List<Piece> pieces = disputed.isEmpty() ? List.of() : pieces(dies);
    Map<String, Column> changed = new HashMap<>();
    for (TestDefinition test : disputed) {
      String name = test.name();
      changed.put(name, rows.optional(name).as(name, ColumnMetadata.metadata(noted(test, pieces))));
    }
    return rows.withTests(changed, Set.of());
  }

  /** A wafer whose files state different limits gets the widest. */
  private static TestDefinition noted(TestDefinition test, List<Piece> pieces) {
    Map<WaferStep, SpecLimits> byWafer = new HashMap<>();
    List<String> names = names(test).toList();
    for (Piece piece : pieces) {

      names.stream()
          .flatMap(name -> piece.file.on(name, piece.wafer, piece.firstRow).stream())
          .findFirst()
          .ifPresent(limits -> byWafer.merge(piece.wafer, limits, SpecLimits::widest));
    }
    byWafer.values().removeIf(test.limits()::equals);
    return test.withLimitsByWafer(byWafer);
  }

  private static Stream<String> names(TestDefinition test) {
    Stream<String> former = test.lineage().former().stream().map(TestDefinition.FormerName::name);
    return Stream.concat(Stream.of(test.name()), former).map(Names::lower);
  }

  private static List<Piece> pieces(ResolvedDies dies) {
    RawDies rows = dies.rows();
    OriginIndex index = new OriginIndex(rows.origins());
    Column wafer = rows.keyColumns(rows.key()).wafer();
    Column step = dies.steps().isEmpty() ? lit("") : rows.text(RawDies.STEP);
    Dataset<Row> firstRows =
        rows.narrowest().groupBy(wafer, step, col(RawDies.FILE)).min(RawDies.ROW);
    List<Piece> pieces = new ArrayList<>();
    for (Row row : firstRows.collectAsList()) {
      StatedLimits file = rows.origins().get(index.of(row.getString(2))).limits();
      pieces.add(
          new Piece(new WaferStep(row.getString(0), row.getString(1)), file, row.getLong(3)));
    }
    return pieces;
  }
}
