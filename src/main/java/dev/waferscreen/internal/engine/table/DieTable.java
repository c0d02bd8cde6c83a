package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.pass.JobDescription;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * A DataFrame with a row per die, and the columns that hold its tests and its key. Passes add
 * working columns under the names below, and Spark computes only those that a later pass reads.
 *
 * @param unfiltered all dies as they were tested, since neighbours and yields must not depend on a
 *     filter
 * @param onDriver a copy of the dies on the driver, or null; see {@link DriverDies}
 */
public record DieTable(
    Dataset<Row> table,
    TestColumns tests,
    DieKey key,
    UnfilteredDies unfiltered,
    @Nullable DriverDies onDriver) {
  /** Starts the name of every working column. */
  public static final String PREFIX = "__waferscreen_";

  /** A code of {@link Label}. */
  public static final String LABEL = PREFIX + "label";

  /** A code of {@link Subset}. */
  public static final String SUBSET = PREFIX + "part";

  /** The key of the die's batch; see {@link KeyText}. */
  public static final String BATCH = PREFIX + "batch";

  /** The die's random number, by which samples of the training dies are drawn. */
  public static final String DRAW = PREFIX + "sample";

  public static final String SCORE = PREFIX + "score";
  public static final String PREDICTION = PREFIX + "prediction";

  /** The code of a label or a subset that is none of the allowed values. */
  public static final int INVALID = -2;

  /** The text of an invalid label, for the refusal. */
  public static final String INVALID_LABEL = PREFIX + "invalid_label";

  /** Without a copy on the driver. Any change to a table drops that copy, which would be stale. */
  public DieTable(Dataset<Row> table, TestColumns tests, DieKey key, UnfilteredDies unfiltered) {
    this(table, tests, key, unfiltered, null);
  }

  /** A table that no filter has cut, and that has no verdicts, sites or bins. */
  public DieTable(Dataset<Row> table, TestColumns tests, DieKey key) {
    this(table, tests, key, new UnfilteredDies(table, null, lit(""), lit(null)));
  }

  public DieTable with(String name, Column column) {
    return withTable(table.withColumn(name, column));
  }

  public DieTable withTable(Dataset<Row> other) {
    return new DieTable(other, tests, key, unfiltered);
  }

  /**
   * Narrows the table to the lots of some wafers, if a filter that Parquet can push down does so.
   * Other dies may remain.
   */
  public DieTable inLotsOf(Set<String> wafers) {
    List<String> lots = wafers.stream().map(wafer -> WaferKey.of(wafer).lot()).distinct().toList();
    String lot = DieColumn.LOT.column();
    return !lots.contains("") && table.schema().apply(lot).dataType() instanceof StringType
        ? withTable(table.where(col(lot).isInCollection(lots)))
        : this;
  }

  /** Narrows the table and its unfiltered dies to some wafers. */
  public DieTable onWafers(Set<String> wafers) {
    Column wanted = keys().wafer().isInCollection(wafers);
    Dataset<Row> all = withTable(unfiltered.table()).inLotsOf(wafers).table.where(wanted);
    return new DieTable(
        inLotsOf(wafers).table.where(wanted), tests, key, unfiltered.withTable(all));
  }

  public DieTable withUnfiltered(UnfilteredDies others) {
    return new DieTable(table, tests, key, others);
  }

  public DieTable withTests(TestColumns other) {
    return other.equals(tests) ? this : new DieTable(table, other, key, unfiltered);
  }

  /** Fills in the label and the subset, for a pass that needs neither. */
  public DieTable unsplit() {
    return withTable(
        table.withColumns(
            Map.of(LABEL, lit(Label.UNKNOWN), SUBSET, lit(Subset.UNLABELLED.code()))));
  }

  public static Column isIn(Set<Subset> subsets) {
    return col(SUBSET).isin(subsets.stream().map(Subset::code).sorted().toArray());
  }

  /** Adds {@link #LABEL} from a column with 1 for defective, 0 for good and null for unknown. */
  public DieTable labelledBy(Column label) {
    Column number = label.cast("double");
    Column code =
        when(number.isNull().or(number.isNaN()), Label.UNKNOWN)
            .when(number.equalTo(1), Label.DEFECTIVE)
            .when(number.equalTo(0), Label.GOOD)
            .otherwise(INVALID);
    return withTable(
        table.withColumns(
            Map.of(LABEL, code, INVALID_LABEL, when(code.equalTo(INVALID), label.cast("string")))));
  }

  public KeyColumns keys() {
    return new KeyColumns(table.schema(), key);
  }

  /** Runs some work whose Spark jobs have this description. */
  public <T> T withJobDescription(String what, Supplier<T> work) {
    return JobDescription.during(table.sparkSession(), what, work);
  }

  /** Unboxes the array of {@link TestColumns#values} inside a UDF. */
  public static double[] unbox(scala.collection.Seq<Double> values) {
    double[] plain = new double[values.length()];
    scala.collection.Iterator<Double> each = values.iterator();
    for (int i = 0; i < plain.length; i++) {
      plain[i] = each.next();
    }
    return plain;
  }
}
