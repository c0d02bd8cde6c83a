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

/** Reads a few columns of whole numbers into arrays, so that a pass needs no object per row. */
public final class LongColumns {
  private static final int CHUNK = 1 << 13;

  private LongColumns() {}

  /** Chunks of rows, each indexed as {@code [column][row]}. No column may hold a null. */
  public static PassInput<long[][]> of(Dataset<Row> table, Column... columns) {
    int width = columns.length;
    Column[] longs = Stream.of(columns).map(column -> column.cast("long")).toArray(Column[]::new);
    return PassInput.of(ColumnarScans.rows(table.select(longs)))
        .mapPartitions(
            rows -> LazyIterators.lazily(rows, rest -> List.<long[][]>of(chunk(rest, width))));
  }

  private static long[][] chunk(Iterator<InternalRow> rows, int width) {
    long[][] chunk = new long[width][CHUNK];
    int size = 0;
    for (; size < CHUNK && rows.hasNext(); size++) {
      InternalRow row = rows.next();
      for (int column = 0; column < width; column++) {
        chunk[column][size] = row.getLong(column);
      }
    }
    for (int column = 0; column < width && size < CHUNK; column++) {
      chunk[column] = Arrays.copyOf(chunk[column], size);
    }
    return chunk;
  }
}
