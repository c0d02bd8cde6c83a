package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.ColumnarBlock;
import dev.waferscreen.internal.engine.scan.ColumnarScans;
import dev.waferscreen.internal.engine.scan.RefilledBlock;
import dev.waferscreen.internal.engine.scan.RowBlock;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructField;

/** Feeds the kernels: a table's dies as blocks of primitive values, by the fastest sound way. */
public final class Blocks {
  private static final Column NO_FACTS = lit(null).cast("array<double>");

  private Blocks() {}

  /** What the numbers and keys of a pass's blocks are. */
  public enum With {
    NOTHING,
    DRAWS,
    BATCHES,
    DRAWS_AND_BATCHES
  }

  /** Blocks whose test {@code i} is {@code tests.get(i)}, of dies with label and part. */
  public static PassInput<Block> of(DieTable dies, List<String> tests, With with) {

    DriverDies held = dies.held();
    if (held != null && held.has(tests)) {
      return PassInput.of(List.<Block>copyOf(held.reading(tests)));
    }
    Column number =
        with == With.DRAWS || with == With.DRAWS_AND_BATCHES ? col(DieTable.DRAW) : lit(0L);
    return of(
        dies,
        tests,
        number,
        with == With.BATCHES || with == With.DRAWS_AND_BATCHES ? col(DieTable.BATCH) : lit(""));
  }

  /** Blocks whose keys are batches, and which say where their dies are. */
  public static PassInput<LocatedBlock> located(DieTable dies, List<String> tests) {
    DriverDies held = dies.held();
    return held != null && held.has(tests)
        ? PassInput.of(held.reading(tests))
        : PassInput.of(located(dies, tests, lit(0L), col(DieTable.BATCH), dies.keys().wafer()));
  }

  public static JavaRDD<LocatedBlock> located(
      DieTable dies, List<String> tests, Column number, Column key, Column wafer) {
    Column passed = dies.unfiltered().passed();
    Column facts =
        functions.array(
            dies.keys().place(DieColumn.X),
            dies.keys().place(DieColumn.Y),
            functions.hash(dies.unfiltered().site()).cast("float").cast("double"),
            passed == null ? lit(0.0) : functions.not(passed).cast("double"));
    return raw(dies, tests, List.of(number, key, wafer, facts)).map(block -> (LocatedBlock) block);
  }

  /** Blocks with any number and key for each die. */
  public static PassInput<Block> of(DieTable dies, List<String> tests, Column number, Column key) {
    if (dies.tests() instanceof ExtendedTests extended
        && tests.stream().noneMatch(extended.further()::containsKey)) {
      return of(dies.reading(extended.base()), tests, number, key);
    }
    if (dies.tests() instanceof ScaledTests scaled) {
      return PassInput.of(
          scaled.scale(
              raw(
                  dies.reading(scaled.raw()),
                  tests,
                  List.of(number, key, scaled.group(), NO_FACTS)),
              tests));
    }
    return PassInput.of(raw(dies, tests, List.of(number, key, lit(""), NO_FACTS)));
  }

  /**
   * Takes the columns for each die's number, key, group and facts, and gives {@link
   * RefilledBlock}s.
   */
  private static JavaRDD<Block> raw(DieTable dies, List<String> tests, List<Column> more) {
    List<Column> described = described(more, more.get(3));
    int width = tests.size();
    if (dies.tests() instanceof ExtendedTests extended
        && extended.base() instanceof TestColumns.InColumns) {
      // The further values come after the facts, so that the tests can still be read by column.
      List<String> own =
          tests.stream().takeWhile(name -> !extended.further().containsKey(name)).toList();
      Column further = extended.values(tests.subList(own.size(), width));
      Column facts =
          more.get(3).equals(NO_FACTS) ? further : functions.concat(more.get(3), further);
      Optional<JavaRDD<Block>> columnar =
          own.isEmpty()
              ? Optional.empty()
              : columnar(
                  dies,
                  described(more, facts),
                  TestColumns.fields(dies.table().schema(), own),
                  width);
      if (columnar.isPresent()) {
        return columnar.get();
      }
    }
    if (!(dies.tests() instanceof TestColumns.InColumns) || tests.isEmpty()) {
      return rows(dies, described, List.of(dies.tests().values(tests)), width, new boolean[0]);
    }
    List<StructField> fields = TestColumns.fields(dies.table().schema(), tests);
    Optional<JavaRDD<Block>> columnar = columnar(dies, described, fields, width);
    if (columnar.isPresent()) {
      return columnar.get();
    }
    boolean[] floats = new boolean[width];
    List<Column> columns = new ArrayList<>();
    for (StructField field : fields) {
      boolean isFloat = field.dataType() instanceof FloatType;
      floats[columns.size()] = isFloat;
      columns.add(col(Names.quoted(field.name())).cast(isFloat ? "float" : "double"));
    }
    return rows(dies, described, columns, width, floats);
  }

  private static List<Column> described(List<Column> more, Column facts) {
    return List.of(
        col(DieTable.LABEL),
        col(DieTable.SUBSET),
        more.get(0).cast("long"),
        more.get(1),
        more.get(2),
        facts);
  }

  private static JavaRDD<Block> rows(
      DieTable dies, List<Column> described, List<Column> values, int tests, boolean[] floats) {
    Dataset<Row> query =
        dies.table()
            .select(Stream.concat(described.stream(), values.stream()).toArray(Column[]::new));
    return ColumnarScans.rows(query).mapPartitions(rows -> new RowBlock(rows, tests, floats));
  }

  private static Optional<JavaRDD<Block>> columnar(
      DieTable dies, List<Column> described, List<StructField> fields, int tests) {
    if (!fields.stream().allMatch(field -> ColumnarBlock.reads(field.dataType()))) {
      return Optional.empty();
    }
    List<String> names = fields.stream().map(StructField::name).toList();
    List<Column> values = names.stream().map(name -> col(Names.quoted(name))).toList();
    return ColumnarScans.columnar(
            dies.table(),
            values,
            Stream.concat(described.stream(), Stream.of(values.get(0).cast("double"))).toList())
        .map(
            scan -> {
              int[] columns =
                  TestColumns.fields(scan.schema(), names).stream()
                      .mapToInt(field -> scan.schema().fieldIndex(field.name()))
                      .toArray();
              ColumnarScans.RowIndexes places = scan.places();
              return scan.batches()
                  .zipPartitions(
                      scan.rows(),
                      (batches, rows) -> new ColumnarBlock(batches, rows, columns, tests, places));
            });
  }
}
