package dev.waferscreen.ml.pass;

import dev.waferscreen.core.Block;
import java.util.Iterator;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Blocks whose values come from a file's columnar batches, and all else from rows beside them. */
final class ColumnarBlock extends DieBlock {
  private static final Set<DataType> TYPES =
      Set.of(
          DataTypes.FloatType,
          DataTypes.DoubleType,
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.ShortType,
          DataTypes.ByteType);

  private final Iterator<ColumnarBatch> batches;
  private final Iterator<InternalRow> rows;
  private final int[] columns;
  private final double[] values = new double[CAPACITY];
  private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
  private int start;

  /** Spark refills the same batch as soon as it is asked whether there is another. */
  private int batchSize;

  /**
   * @param columns the place of each test in a batch
   */
  ColumnarBlock(Iterator<ColumnarBatch> batches, Iterator<InternalRow> rows, int[] columns) {
    this.batches = batches;
    this.rows = rows;
    this.columns = columns;
  }

  static boolean reads(DataType type) {
    return TYPES.contains(type);
  }

  @Override
  public boolean hasNext() {
    boolean more = start + size < batchSize || batches.hasNext();
    if (!more && rows.hasNext()) {
      throw outOfStep();
    }
    return more;
  }

  @Override
  public Block next() {
    start += size;
    if (start == batchSize) {
      batch = batches.next();
      batchSize = batch.numRows();
      start = 0;
    }
    size = Math.min(CAPACITY, batchSize - start);
    for (int die = 0; die < size; die++) {
      if (!rows.hasNext()) {
        throw outOfStep();
      }
      describe(die, rows.next());
    }
    return this;
  }

  private static IllegalStateException outOfStep() {
    return new IllegalStateException(
        "Two reads of the same files gave different rows. If the files did not change, set "
            + Scans.COLUMNAR
            + "=false.");
  }

  @Override
  public double[] values(int test) {
    ColumnVector column = batch.column(columns[test]);
    DataType type = column.dataType();
    if (type instanceof FloatType && !column.hasNull()) {
      for (int die = 0; die < size; die++) {
        values[die] = column.getFloat(start + die);
      }
    } else {
      for (int die = 0; die < size; die++) {
        values[die] = column.isNullAt(start + die) ? Double.NaN : value(column, type, start + die);
      }
    }
    return values;
  }

  private static double value(ColumnVector column, DataType type, int row) {
    if (type instanceof FloatType) {
      return column.getFloat(row);
    }
    if (type instanceof DoubleType) {
      return column.getDouble(row);
    }
    if (type instanceof IntegerType) {
      return column.getInt(row);
    }
    if (type instanceof LongType) {
      return (double) column.getLong(row);
    }
    return type instanceof ShortType ? column.getShort(row) : column.getByte(row);
  }
}
