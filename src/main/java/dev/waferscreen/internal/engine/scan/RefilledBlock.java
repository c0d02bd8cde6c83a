package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * A block that is its own iterator: each {@code next()} refills it with further dies, so a pass
 * allocates nothing per die. This class holds all that a die has besides its test values, which the
 * subclasses read from rows or from columnar batches.
 */
public abstract class RefilledBlock implements LocatedBlock, Iterator<Block> {
  /** Long enough for fast loops, and short enough for a test's values to stay in a core's cache. */
  static final int CAPACITY = 4096;

  /** Every row starts with this many columns, in the order of {@link Leading}. */
  static final int LEADING_COLUMNS = 6;

  /**
   * The columns that every row must start with.
   *
   * @param attributes an array of doubles in the order of {@link Attribute}, or null
   */
  public record Leading(
      Column label, Column subset, Column number, Column key, Column wafer, Column attributes) {
    public List<Column> followedBy(List<Column> values) {
      return Stream.concat(
              Stream.of(label, subset, number.cast("long"), key, wafer, attributes),
              values.stream())
          .toList();
    }

    public Leading withAttributes(Column others) {
      return new Leading(label, subset, number, key, wafer, others);
    }
  }

  private final int[] labels = new int[CAPACITY];
  private final Subset[] subsets = new Subset[CAPACITY];
  private final long[] numbers = new long[CAPACITY];
  private final Texts keys = new Texts();
  private final Texts wafers = new Texts();
  private double[][] attributes = new double[0][];
  int size;

  final void readLeading(int die, InternalRow row) {
    labels[die] = row.getInt(0);
    subsets[die] = Subset.of(row.getInt(1));
    numbers[die] = row.getLong(2);
    keys.set(die, row.getUTF8String(3));
    wafers.set(die, row.getUTF8String(4));
    if (!row.isNullAt(5)) {
      ArrayData given = row.getArray(5);
      if (attributes.length == 0) {
        attributes = new double[given.numElements()][CAPACITY];
      }
      for (int index = 0; index < attributes.length; index++) {
        attributes[index][die] = given.isNullAt(index) ? Double.NaN : given.getDouble(index);
      }
    }
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final int label(int die) {
    return labels[die];
  }

  @Override
  public final Subset subset(int die) {
    return subsets[die];
  }

  @Override
  public final long number(int die) {
    return numbers[die];
  }

  @Override
  public final String key(int die) {
    return keys.texts[die];
  }

  @Override
  public final double[] attribute(Attribute attribute) {
    return attributes[Attribute.ALL.indexOf(attribute)];
  }

  /** An attribute by its index from the end, where 1 is the last. */
  final double[] attributeFromEnd(int back) {
    return attributes[attributes.length - back];
  }

  /** The wafer or lot that the die is scaled or gathered within. */
  @Override
  public final String wafer(int die) {
    return wafers.texts[die];
  }

  /** A text for each die. Successive dies mostly have the same, and then share one String. */
  private static final class Texts {
    final String[] texts = new String[CAPACITY];
    private UTF8String last = UTF8String.EMPTY_UTF8;
    private String lastText = "";

    void set(int die, UTF8String text) {
      if (!text.equals(last)) {
        last = text.copy();
        lastText = text.toString();
      }
      texts[die] = lastText;
    }
  }
}
