package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.report.data.InputSummary;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A command's input, ready for learning, scoring or screening.
 *
 * @param kept the dies that the filters keep
 * @param whole all dies that were tested
 * @param verdictDoubts the rows as the files have them, and the doubts about their verdicts
 * @param dies the kept dies with their tests and labels
 * @param labelling with its column named; null where the dies have no labels
 * @param filtered whether {@code --where} or {@code --before} is given
 */
public record PreparedInput(
    RawDies kept,
    RawDies whole,
    VerdictDoubts verdictDoubts,
    DieTable dies,
    @Nullable Labelling labelling,
    InputSummary summary,
    boolean filtered) {
  /**
   * Whether the filters keep only a part of some wafer or lot. If they are given, it takes two
   * passes.
   */
  public boolean cuts(DieKey.Scope scope) {
    if (!filtered) {
      return false;
    }
    Column key = dies.keys().text(scope.names()).as("key");
    Dataset<Row> keys = kept.table().select(key);
    return whole.table().select(key).join(keys.distinct(), "key").count() > keys.count();
  }
}
