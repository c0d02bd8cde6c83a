package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.kernel.Block;
import java.util.Iterator;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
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

/**
 * Fills blocks from two reads of one table. The test values come from Spark's columnar batches, and
 * a narrow query of rows gives each die's label, key and the like.
 *
 * <p>Where that query filters or joins, it has other rows than the batches. Each of its rows then
 * ends with its origin (the file and the row index), by which it finds its values.
 */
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
  private final ColumnarScans.@Nullable OriginColumns origins;
  private final double[] values = new double[CAPACITY];

  /** For each die of the block, its row in the batch. */
  private final int[] batchRows = new int[CAPACITY];

  private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
  private int batchSize;
  private UTF8String file = UTF8String.EMPTY_UTF8;

  /** The first row of the batch that the next die can be. */
  private int next;

  /** A die that was read, and belongs to a later batch. */
  private @Nullable InternalRow waiting;

  private ColumnarBlock(
      Iterator<ColumnarBatch> batches,
      Iterator<InternalRow> rows,
      int[] columns,
      int tests,
      ColumnarScans.@Nullable OriginColumns origins) {
    this.batches = batches;
    this.rows = rows;
    this.columns = columns;
    this.tests = tests;
    this.origins = origins;
  }

  /**
   * The blocks of a scan.
   *
   * @param columns the column of each test in a batch
   * @param tests the number of tests; those beyond {@code columns} are a row's last attributes
   */
  public static JavaRDD<Block> of(ColumnarScans.Columnar scan, int[] columns, int tests) {
    ColumnarScans.OriginColumns origins = scan.origins();
    return scan.batches()
        .zipPartitions(
            scan.rows(),
            (batches, rows) -> new ColumnarBlock(batches, rows, columns, tests, origins));
  }

  public static boolean reads(DataType type) {
    return TYPES.contains(type);
  }

  @Override
  public boolean hasNext() {
    boolean more = waiting != null || rows.hasNext();
    if (!more && origins == null && (next < batchSize || batches.hasNext())) {
      throw misaligned();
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
      readLeading(size, die);
      batchRows[size] = origins == null ? next++ : next;
      requireAligned(die, batchRows[size]);
    }
    return this;
  }

  /** Moves to the die's row, if this batch has it. A join may give one row several times. */
  private boolean seek(InternalRow die) {
    if (origins == null || next == batchSize) {
      return next < batchSize;
    }
    if (!file.equals(die.getUTF8String(die.numFields() - 2))) {
      return false;
    }
    long wanted = die.getLong(die.numFields() - 1);
    ColumnVector indexes = batch.column(origins.index());
    while (next < batchSize && indexes.getLong(next) < wanted) {
      next++;
    }
    return next < batchSize && indexes.getLong(next) == wanted;
  }

  /** Both reads have the first test, so labels cannot slip against values unnoticed. */
  private void requireAligned(InternalRow die, int row) {
    ColumnVector first = batch.column(columns[0]);
    boolean aligned =
        die.isNullAt(LEADING_COLUMNS)
            ? first.isNullAt(row)
            : Double.compare(die.getDouble(LEADING_COLUMNS), value(first, first.dataType(), row))
                == 0;
    if (!aligned) {
      throw misaligned();
    }
  }

  private void nextBatch() {
    if (!batches.hasNext()) {
      throw misaligned();
    }
    batch = batches.next();
    batchSize = batch.numRows();
    next = 0;
    if (origins != null && batchSize > 0) {
      file = batch.column(origins.file()).getUTF8String(0).copy();
    }
  }

  private static IllegalStateException misaligned() {
    return new IllegalStateException(
        "Two reads of the same table gave different rows. If it did not change, set "
            + ColumnarScans.COLUMNAR
            + "=false.");
  }

  @Override
  public double[] values(int test) {
    if (test >= columns.length) {
      return attributeFromEnd(tests - test);
    }
    ColumnVector column = batch.column(columns[test]);
    DataType type = column.dataType();
    if (type instanceof FloatType && !column.hasNull() && origins == null && size > 0) {
      // Nothing is filtered out, so the dies are consecutive rows of the batch.
      widen(column.getFloats(batchRows[0], size), values);
    } else if (type instanceof FloatType && !column.hasNull()) {
      for (int die = 0; die < size; die++) {
        values[die] = column.getFloat(batchRows[die]);
      }
    } else {
      for (int die = 0; die < size; die++) {
        values[die] =
            column.isNullAt(batchRows[die]) ? Double.NaN : value(column, type, batchRows[die]);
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
      values[die] =
          column.isNullAt(batchRows[die]) ? Double.NaN : value(column, type, batchRows[die]);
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
