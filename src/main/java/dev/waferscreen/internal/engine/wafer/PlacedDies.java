package dev.waferscreen.internal.engine.wafer;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.engine.table.UnfilteredDies;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The few columns that a wafer map needs: each die's wafer, place and verdict, with a text and some
 * numbers of the caller's choice. Dies without coordinates are left out.
 *
 * @param numbers the names of the columns that hold those numbers
 */
public record PlacedDies(Dataset<Row> rows, List<String> numbers) {
  private static final String WAFER = "wafer";
  private static final String PASSED = "passed";
  private static final String TEXT = "text";

  /**
   * Selects those columns of a table.
   *
   * @param passed null for a die without a verdict
   * @param text becomes the die's {@link WholeWafer#key}
   * @param numbers become its {@link WholeWafer#values}
   */
  public static PlacedDies of(
      Dataset<Row> table, KeyColumns keys, Column passed, Column text, List<Column> numbers) {
    List<Column> columns = new ArrayList<>();
    columns.add(keys.wafer().as(WAFER));
    columns.add(keys.place(DieColumn.X).as(DieColumn.X.column()));
    columns.add(keys.place(DieColumn.Y).as(DieColumn.Y.column()));
    columns.add(passed.cast("boolean").as(PASSED));
    columns.add(text.as(TEXT));
    List<String> names = new ArrayList<>();
    for (Column number : numbers) {
      String name = "number" + names.size();
      names.add(name);
      columns.add(number.cast("double").as(name));
    }
    return new PlacedDies(
        table.where(keys.hasPlace()).select(columns.toArray(Column[]::new)), names);
  }

  public PlacedDies union(PlacedDies other) {
    return new PlacedDies(rows.union(other.rows), numbers);
  }

  /** Gathers each wafer. The shuffle is sized for about so many dies, or with 0 like the input. */
  public JavaRDD<WholeWafer> wafers(long expectedDies) {
    DieTable dies =
        new DieTable(
            rows,
            TestColumns.ifAny(rows.schema(), numbers),
            DieKey.of(List.of(DieColumn.X, DieColumn.Y)),
            new UnfilteredDies(rows, col(PASSED), lit(""), lit(null)));
    JavaRDD<LocatedBlock> blocks =
        Blocks.located(dies.unsplit(), numbers, lit(0L), col(TEXT), col(WAFER));
    // Counting the wafers first would cost more than shuffling so few columns does.
    return WaferAssembly.gather(
        blocks,
        numbers.size(),
        () -> wafer -> WaferAssembly.UNCOUNTED,
        () -> wafer -> wafer,
        expectedDies);
  }
}
