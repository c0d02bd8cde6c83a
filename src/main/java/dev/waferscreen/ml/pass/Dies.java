package dev.waferscreen.ml.pass;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Part;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of dies, with where its tests and its key are. The passes add working columns to it,
 * under the names below, and Spark computes only those that a later pass reads.
 */
public record Dies(Dataset<Row> table, Tests tests, DieKey key) {
  /** Starts the name of every working column. */
  public static final String PREFIX = "__waferscreen_";

  /** A code of {@link Label}. */
  public static final String LABEL = PREFIX + "label";

  /** A code of {@link Part}. */
  public static final String PART = PREFIX + "part";

  /** The key of the die's batch; see {@link Keys}. */
  public static final String BATCH = PREFIX + "batch";

  public static final String SCORE = PREFIX + "score";
  public static final String PREDICTION = PREFIX + "prediction";

  /** The code of a label or a part that is none of the allowed values. */
  public static final int INVALID = -2;

  /** The text of such a value. */
  public static final String INVALID_LABEL = PREFIX + "invalid_label";

  public Dies with(String name, Column column) {
    return on(table.withColumn(name, column));
  }

  public Dies on(Dataset<Row> other) {
    return new Dies(other, tests, key);
  }

  public Dies reading(Tests other) {
    return new Dies(table, other, key);
  }

  /** For a pass that takes no notice of labels and parts. */
  public Dies unsplit() {
    return on(
        table.withColumns(Map.of(LABEL, lit(Label.UNKNOWN), PART, lit(Part.UNLABELLED.code()))));
  }

  public static Column isIn(Set<Part> parts) {
    return col(PART).isin(parts.stream().map(Part::code).sorted().toArray());
  }

  /** Adds {@link #LABEL} from a column with 1 for defective, 0 for good and null for unknown. */
  public Dies labelledBy(Column label) {
    Column number = label.cast("double");
    Column code =
        when(number.isNull().or(number.isNaN()), Label.UNKNOWN)
            .when(number.equalTo(1), Label.DEFECTIVE)
            .when(number.equalTo(0), Label.GOOD)
            .otherwise(INVALID);
    return on(
        table.withColumns(
            Map.of(LABEL, code, INVALID_LABEL, when(code.equalTo(INVALID), label.cast("string")))));
  }

  public Column text(List<String> columns) {
    return key.text(table.schema(), columns);
  }

  /** The array that {@link Tests#values} gives a UDF. */
  public static double[] unbox(scala.collection.Seq<Double> values) {
    double[] plain = new double[values.length()];
    scala.collection.Iterator<Double> each = values.iterator();
    for (int i = 0; i < plain.length; i++) {
      plain[i] = each.next();
    }
    return plain;
  }
}
