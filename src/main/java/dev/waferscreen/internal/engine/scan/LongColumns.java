package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.kernel.LazyIterators;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/** A few columns of whole numbers, read into arrays. */
public final class LongColumns {
  private static final int RUN = 1 << 13;

  private LongColumns() {}

  /** Runs of rows, each by column and row. No column may have a null. */
  public static PassInput<long[][]> of(Dataset<Row> table, Column... columns) {
    int width = columns.length;
    Column[] longs = Stream.of(columns).map(one -> one.cast("long")).toArray(Column[]::new);
    return PassInput.of(ColumnarScans.rows(table.select(longs)))
        .mapRuns(all -> LazyIterators.lazily(all, rest -> List.<long[][]>of(run(rest, width))));
  }

  private static long[][] run(Iterator<InternalRow> rows, int width) {
    long[][] run = new long[width][RUN];
    int size = 0;
    for (; size < RUN && rows.hasNext(); size++) {
      InternalRow row = rows.next();
      for (int column = 0; column < width; column++) {
        run[column][size] = row.getLong(column);
      }
    }
    for (int column = 0; column < width && size < RUN; column++) {
      run[column] = Arrays.copyOf(run[column], size);
    }
    return run;
  }
}
