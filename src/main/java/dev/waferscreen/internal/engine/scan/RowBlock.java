package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.kernel.Block;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Blocks from rows, which any DataFrame can give. */
public final class RowBlock extends RefilledBlock {

  /** Values in a block, few enough to stay in a core's cache while they are turned. */
  private static final int VALUES = 1 << 18;

  private static final int MIN_DIES = 256;

  private final Iterator<InternalRow> rows;
  private final boolean[] floats;
  private final double[][] values;
  private final int capacity;

  /**
   * @param floats for each test's column whether it is float or double; empty for one array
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
      describe(size, row);
      if (floats.length == values.length) {
        readColumns(row, size);
      } else {
        ArrayData die = row.getArray(DESCRIBED);
        for (int test = 0; test < values.length; test++) {
          values[test][size] = die.getDouble(test);
        }
      }
    }
    return this;
  }

  private void readColumns(InternalRow row, int die) {
    for (int test = 0; test < values.length; test++) {
      int column = DESCRIBED + test;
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
