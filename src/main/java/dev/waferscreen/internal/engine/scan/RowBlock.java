package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.kernel.Block;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/**
 * Fills blocks from rows. That works for any DataFrame, but is slower than a {@link ColumnarBlock}.
 */
public final class RowBlock extends RefilledBlock {
  /** The most values in a block: few enough to stay in a core's cache while rows are transposed. */
  private static final int VALUES = 1 << 18;

  private static final int MIN_DIES = 256;

  private final Iterator<InternalRow> rows;
  private final boolean[] floats;
  private final double[][] values;
  private final int capacity;

  /**
   * After its leading columns, a row has either a column for each test or one array of all.
   *
   * @param floats whether each test's column is a float and not a double; empty for the array
   */
  public RowBlock(Iterator<InternalRow> rows, int tests, boolean[] floats) {
    this.rows = rows;
    this.floats = floats;
    capacity = Math.max(MIN_DIES, Math.min(CAPACITY, VALUES / Math.max(1, tests)));
    values = new double[tests][capacity];
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Block next() {
    for (size = 0; size < capacity && rows.hasNext(); size++) {
      InternalRow row = rows.next();
      readLeading(size, row);
      if (floats.length == values.length) {
        readColumns(row, size);
      } else {
        ArrayData die = row.getArray(LEADING_COLUMNS);
        for (int test = 0; test < values.length; test++) {
          values[test][size] = die.getDouble(test);
        }
      }
    }
    return this;
  }

  private void readColumns(InternalRow row, int die) {
    for (int test = 0; test < values.length; test++) {
      int column = LEADING_COLUMNS + test;
      values[test][die] =
          row.isNullAt(column)
              ? Double.NaN
              : floats[test] ? row.getFloat(column) : row.getDouble(column);
    }
  }

  @Override
  public double[] values(int test) {
    return values[test];
  }
}
