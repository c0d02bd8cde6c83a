package dev.waferscreen.internal.engine;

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
public record Surroundings(Dataset<Row> table, @Nullable Column passed, Column site, Column bin) {
  /** Dies of which the tester says nothing. */
  public static Surroundings of(Dataset<Row> table) {
    return new Surroundings(table, null, lit(""), lit(null));
  }

  /** The same dies, where none turned out to have a verdict. */
  public Surroundings unjudged() {
    return new Surroundings(table, null, site, bin);
  }

  /** The same dies, where those with a verdict go by some pass bins, if there are any. */
  public Surroundings passing(List<Integer> bins) {
    return passed == null || bins.isEmpty()
        ? this
        : new Surroundings(
            table,
            when(passed.isNotNull(), functions.coalesce(bin.isin(bins.toArray()), passed)),
            site,
            bin);
  }
}
