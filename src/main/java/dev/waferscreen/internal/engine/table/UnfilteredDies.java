package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * All dies as they were tested, of which a {@link DieTable} may hold only some.
 *
 * @param passed the tester's verdict, which is null for a die without one; itself null where the
 *     table has no verdicts
 * @param site the name of the die's site, or the empty text
 * @param bin its hard bin
 */
public record UnfilteredDies(Dataset<Row> table, @Nullable Column passed, Column site, Column bin) {
  UnfilteredDies withTable(Dataset<Row> other) {
    return new UnfilteredDies(other, passed, site, bin);
  }

  /** The tester's verdicts, which are all null where the table has none. */
  public Column verdicts() {
    return passed == null ? lit(null) : passed;
  }

  /** The same dies, for a table whose verdicts turned out to be all null. */
  public UnfilteredDies withoutVerdicts() {
    return new UnfilteredDies(table, null, site, bin);
  }

  /**
   * The same dies, where these hard bins pass and all others fail. A die without a verdict keeps
   * none, and with no bins nothing changes.
   */
  public UnfilteredDies withPassBins(List<Integer> bins) {
    return passed == null || bins.isEmpty()
        ? this
        : new UnfilteredDies(
            table,
            when(passed.isNotNull(), functions.coalesce(bin.isin(bins.toArray()), passed)),
            site,
            bin);
  }
}
