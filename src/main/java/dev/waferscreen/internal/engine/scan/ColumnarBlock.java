package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.kernel.Block;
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
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Blocks whose values come from columnar batches, and all else from rows beside them. */
public final class ColumnarBlock extends RefilledBlock {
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
  private final int tests;
  private final ColumnarScans.@Nullable RowIndexes places;
  private final double[] values = new double[CAPACITY];

  /** The row of the batch that each die of the block is. */
  private final int[] kept = new int[CAPACITY];

  private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
  private int batchSize;
  private UTF8String file = UTF8String.EMPTY_UTF8;

  /** The first row of the batch that the next die can be. */
  private int next;

  /** A die that was read, and belongs to a later batch. */
  private @Nullable InternalRow waiting;

  /**
   * {@code columns} has the place of each test in a batch. Any further of so many tests are the
   * last facts.
   */
  public ColumnarBlock(
      Iterator<ColumnarBatch> batches,
      Iterator<InternalRow> rows,
      int[] columns,
      int tests,
      ColumnarScans.@Nullable RowIndexes places) {
    this.batches = batches;
    this.rows = rows;
    this.columns = columns;
    this.tests = tests;
    this.places = places;
  }

  public static boolean reads(DataType type) {
    return TYPES.contains(type);
  }

  @Override
  public boolean hasNext() {
    boolean more = waiting != null || rows.hasNext();
    if (!more && places == null && (next < batchSize || batches.hasNext())) {
      throw outOfStep();
    }
    return more;
  }

  @Override
  public Block next() {
    for (size = 0; size < CAPACITY && (waiting != null || rows.hasNext()); size++) {
      InternalRow die = waiting == null ? rows.next() : waiting;
      waiting = null;
      while (!seek(die)) {
        // Spark refills the same batch, so the dies found so far must be used first.
        if (size > 0) {
          waiting = die;
          return this;
        }
        nextBatch();
      }
      describe(size, die);
      kept[size] = places == null ? next++ : next;
      requireInStep(die, kept[size]);
    }
    return this;
  }

  /** Moves to the die's row, if this batch has it. A join may give one row several times. */
  private boolean seek(InternalRow die) {
    if (places == null || next == batchSize) {
      return next < batchSize;
    }
    if (!file.equals(die.getUTF8String(die.numFields() - 2))) {
      return false;
    }
    long wanted = die.getLong(die.numFields() - 1);
    ColumnVector indexes = batch.column(places.index());
    while (next < batchSize && indexes.getLong(next) < wanted) {
      next++;
    }
    return next < batchSize && indexes.getLong(next) == wanted;
  }

  /** Both sides read the first test, so that labels can never slip against values unnoticed. */
  private void requireInStep(InternalRow die, int row) {
    ColumnVector first = batch.column(columns[0]);
    if (die.isNullAt(DESCRIBED)
        ? !first.isNullAt(row)
        : Double.compare(die.getDouble(DESCRIBED), value(first, first.dataType(), row)) != 0) {
      throw outOfStep();
    }
  }

  private void nextBatch() {
    if (!batches.hasNext()) {
      throw outOfStep();
    }
    batch = batches.next();
    batchSize = batch.numRows();
    next = 0;
    if (places != null && batchSize > 0) {
      file = batch.column(places.file()).getUTF8String(0).copy();
    }
  }

  private static IllegalStateException outOfStep() {
    return new IllegalStateException(
        "Two reads of the same table gave different rows. If it did not change, set "
            + ColumnarScans.COLUMNAR
            + "=false.");
  }

  @Override
  public double[] values(int test) {
    if (test >= columns.length) {
      return lastFact(tests - test);
    }
    ColumnVector column = batch.column(columns[test]);
    DataType type = column.dataType();
    if (type instanceof FloatType && !column.hasNull() && places == null && size > 0) {
      // Without places, the dies are a run of the batch's rows.
      widen(column.getFloats(kept[0], size), values);
    } else if (type instanceof FloatType && !column.hasNull()) {
      for (int die = 0; die < size; die++) {
        values[die] = column.getFloat(kept[die]);
      }
    } else {
      for (int die = 0; die < size; die++) {
        values[die] = column.isNullAt(kept[die]) ? Double.NaN : value(column, type, kept[die]);
      }
    }
    return values;
  }

  @Override
  public double[] values(int test, int[] dies) {
    if (dies.length > size / 2 || test >= columns.length) {
      return values(test);
    }
    ColumnVector column = batch.column(columns[test]);
    DataType type = column.dataType();
    for (int die : dies) {
      values[die] = column.isNullAt(kept[die]) ? Double.NaN : value(column, type, kept[die]);
    }
    return values;
  }

  private static void widen(float[] narrow, double[] wide) {
    for (int die = 0; die < narrow.length; die++) {
      wide[die] = narrow[die];
    }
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
