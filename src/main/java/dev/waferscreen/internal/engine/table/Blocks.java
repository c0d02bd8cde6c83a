package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.ColumnarBlock;
import dev.waferscreen.internal.engine.scan.ColumnarScans;
import dev.waferscreen.internal.engine.scan.RefilledBlock;
import dev.waferscreen.internal.engine.scan.RefilledBlock.Leading;
import dev.waferscreen.internal.engine.scan.RowBlock;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads a table's dies as blocks of primitive values, which is what the kernels take. It uses the
 * fastest source that there is: the dies on the driver, else Spark's columnar batches, else rows.
 * Test {@code i} of a block is {@code tests.get(i)}, and the table must have labels and subsets.
 */
public final class Blocks {
  private static final Column NO_ATTRIBUTES = lit(null).cast("array<double>");

  private Blocks() {}

  /** Whether a block's numbers must be the dies' draws, and its keys their batches. */
  public enum With {
    NOTHING,
    DRAWS,
    BATCHES,
    DRAWS_AND_BATCHES
  }

  public static PassInput<Block> of(DieTable dies, List<String> tests, With with) {
    DriverDies onDriver = dies.onDriver();
    if (onDriver != null && onDriver.has(tests)) {
      return PassInput.of(List.<Block>copyOf(onDriver.withTests(tests)));
    }
    boolean draws = with == With.DRAWS || with == With.DRAWS_AND_BATCHES;
    boolean batches = with == With.BATCHES || with == With.DRAWS_AND_BATCHES;
    return of(
        dies, tests, draws ? col(DieTable.DRAW) : lit(0L), batches ? col(DieTable.BATCH) : lit(""));
  }

  /** Blocks with any number and key for each die. These always come from Spark. */
  public static PassInput<Block> of(DieTable dies, List<String> tests, Column number, Column key) {
    if (dies.tests() instanceof ExtendedTests extended
        && tests.stream().noneMatch(extended.computed()::containsKey)) {
      return of(dies.withTests(extended.base()), tests, number, key);
    }
    if (dies.tests() instanceof ScaledTests scaled) {
      Leading leading = leading(number, key, scaled.group());
      return PassInput.of(scaled.scale(read(dies.withTests(scaled.raw()), tests, leading), tests));
    }
    return PassInput.of(read(dies, tests, leading(number, key, lit(""))));
  }

  /** Blocks that also have each die's wafer, place, site and verdict. Their keys are batches. */
  public static PassInput<LocatedBlock> located(DieTable dies, List<String> tests) {
    DriverDies onDriver = dies.onDriver();
    return onDriver != null && onDriver.has(tests)
        ? PassInput.of(onDriver.withTests(tests))
        : PassInput.of(located(dies, tests, lit(0L), col(DieTable.BATCH), dies.keys().wafer()));
  }

  public static JavaRDD<LocatedBlock> located(
      DieTable dies, List<String> tests, Column number, Column key, Column wafer) {
    Column passed = dies.unfiltered().passed();
    Column attributes =
        functions.array(
            dies.keys().place(DieColumn.X),
            dies.keys().place(DieColumn.Y),
            functions.hash(dies.unfiltered().site()).cast("float").cast("double"),
            passed == null ? lit(0.0) : functions.not(passed).cast("double"));
    return read(dies, tests, leading(number, key, wafer).withAttributes(attributes))
        .map(block -> (LocatedBlock) block);
  }

  private static Leading leading(Column number, Column key, Column wafer) {
    return new Leading(
        col(DieTable.LABEL), col(DieTable.SUBSET), number, key, wafer, NO_ATTRIBUTES);
  }

  /** Every block of the result is a {@link RefilledBlock}. */
  private static JavaRDD<Block> read(DieTable dies, List<String> tests, Leading leading) {
    Optional<JavaRDD<Block>> columnar = Optional.empty();
    if (dies.tests() instanceof TestColumns.InColumns) {
      columnar = fromBatches(dies, tests, tests.size(), leading);
    } else if (dies.tests() instanceof ExtendedTests extended
        && extended.base() instanceof TestColumns.InColumns) {
      // Computed values are in no batch, so they travel in the rows as further attributes.
      List<String> stored = extended.inBase(tests);
      Column computed = extended.values(tests.subList(stored.size(), tests.size()));
      Column own = leading.attributes();
      Column all = own.equals(NO_ATTRIBUTES) ? computed : functions.concat(own, computed);
      columnar = fromBatches(dies, stored, tests.size(), leading.withAttributes(all));
    }
    return columnar.orElseGet(() -> fromRows(dies, tests, leading));
  }

  private static Optional<JavaRDD<Block>> fromBatches(
      DieTable dies, List<String> stored, int tests, Leading leading) {
    List<StructField> fields = TestColumns.fields(dies.table().schema(), stored);
    if (fields.isEmpty()
        || !fields.stream().map(StructField::dataType).allMatch(ColumnarBlock::reads)) {
      return Optional.empty();
    }
    List<String> names = fields.stream().map(StructField::name).toList();
    List<Column> values = names.stream().map(name -> col(Names.quoted(name))).toList();
    // The rows read the first test too, as a check that they line up with the batches.
    List<Column> perDie = leading.followedBy(List.of(values.get(0).cast("double")));
    return ColumnarScans.columnar(dies.table(), values, perDie)
        .map(scan -> ColumnarBlock.of(scan, indexes(scan.schema(), names), tests));
  }

  /** The scan may spell a name in another letter case than the table does. */
  private static int[] indexes(StructType schema, List<String> names) {
    return TestColumns.fields(schema, names).stream()
        .mapToInt(field -> schema.fieldIndex(field.name()))
        .toArray();
  }

  private static JavaRDD<Block> fromRows(DieTable dies, List<String> tests, Leading leading) {
    int width = tests.size();
    List<StructField> fields =
        dies.tests() instanceof TestColumns.InColumns
            ? TestColumns.fields(dies.table().schema(), tests)
            : List.of();
    boolean[] floats = new boolean[fields.size()];
    List<Column> columns = new ArrayList<>();
    for (int test = 0; test < floats.length; test++) {
      floats[test] = fields.get(test).dataType() instanceof FloatType;
      columns.add(
          col(Names.quoted(fields.get(test).name())).cast(floats[test] ? "float" : "double"));
    }
    List<Column> values = columns.isEmpty() ? List.of(dies.tests().values(tests)) : columns;
    Dataset<Row> query = dies.table().select(leading.followedBy(values).toArray(Column[]::new));
    return ColumnarScans.rows(query).mapPartitions(rows -> new RowBlock(rows, width, floats));
  }
}
