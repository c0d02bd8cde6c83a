package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple2;

/** Adds the key of each die's batch to a table. A batch is the dies that share a cutoff. */
public final class BatchKeys {
  private static final String ROW = DieTable.PREFIX + "row";

  private BatchKeys() {}

  /** Refuses a batching that names a column which the table lacks. */
  public static void check(KeyColumns keys, Batching batching) {
    String missing = keys.missing(batching.columns()).orElse(null);
    if (missing != null) {
      String nearest = Names.suggestion(missing, List.of(keys.schema().fieldNames()));
      throw Refusal.of("Cannot find the batch column '%s'.%s", missing, nearest);
    }
  }

  /** Adds {@link DieTable#BATCH}. Only runs of consecutive dies need a Spark job. */
  public static DieTable assign(DieTable dies, Batching batching) {
    if (batching.size() <= 0) {
      return dies.with(DieTable.BATCH, dies.keys().text(batching.columns()));
    }
    Dataset<Row> table = DeterministicTables.withSameRows(dies.table());
    DieTable stable = dies.withTable(dies.key().order().isEmpty() ? withRows(table) : table);
    return stable.with(
        DieTable.BATCH,
        stable.withJobDescription("Forming runs of dies", () -> runs(stable, batching.size())));
  }

  private static Dataset<Row> withRows(Dataset<Row> table) {
    return DeterministicTables.originInFiles(table)
        .map(origin -> table.withColumn(ROW, origin))
        .orElseGet(() -> DeterministicTables.numbered(table, ROW));
  }

  /**
   * The number of each die's run. Only the sort keys are sorted, to find where each run starts, so
   * the dies themselves are not shuffled.
   */
  private static Column runs(DieTable dies, long size) {
    Column sortKey = sortKey(dies);
    JavaRDD<String> sortKeys = dies.table().select(sortKey).as(Encoders.STRING()).javaRDD();
    SizeLimits.requireFewBatches((sortKeys.count() + size - 1) / size);
    List<String> starts =
        sortKeys
            .mapToPair(text -> new Tuple2<>(text, true))
            .sortByKey(KeyText.ORDER)
            .keys()
            .zipWithIndex()
            .filter(die -> die._2() % size == 0)
            .keys()
            .collect();
    PassInput.Shared<List<String>> shared = BroadcastValue.of(dies.table(), List.copyOf(starts));
    UDF1<String, String> run =
        text -> {
          int found = Collections.binarySearch(shared.get(), text, KeyText.ORDER);
          return Integer.toString(found >= 0 ? found + 1 : -found - 1);
        };
    return udf(run, DataTypes.StringType).apply(sortKey);
  }

  /**
   * A text that orders the dies by lot and wafer, and then in test order. Without that, they go by
   * their coordinates and then as the table has them.
   */
  private static Column sortKey(DieTable dies) {
    DieKey key = dies.key();
    if (!key.order().isEmpty()) {
      return dies.keys().wafer(key.order());
    }
    Column row = col(ROW).cast("string");
    return concat_ws(KeyText.SEPARATOR, dies.keys().wafer(key.coordinates()), row);
  }
}
