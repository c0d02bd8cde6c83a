package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.unsafe.types.UTF8String;

/** A block that is refilled at each step, with all that a die has but its values. */
public abstract class RefilledBlock implements LocatedBlock, Iterator<Block> {
  /** Long enough for fast loops, and short enough for a test's values to stay in a core's cache. */
  static final int CAPACITY = 4096;

  /** The columns that {@link #describe} reads. */
  static final int DESCRIBED = 6;

  private final int[] labels = new int[CAPACITY];
  private final Subset[] parts = new Subset[CAPACITY];
  private final long[] numbers = new long[CAPACITY];
  private final Texts keys = new Texts();
  private final Texts groups = new Texts();
  private double[][] facts = new double[0][];
  int size;

  /** Reads a die from the six columns that a row starts with. */
  final void describe(int die, InternalRow row) {
    labels[die] = row.getInt(0);
    parts[die] = Subset.of(row.getInt(1));
    numbers[die] = row.getLong(2);
    keys.set(die, row.getUTF8String(3));
    groups.set(die, row.getUTF8String(4));
    if (!row.isNullAt(5)) {
      ArrayData given = row.getArray(5);
      if (facts.length == 0) {
        facts = new double[given.numElements()][CAPACITY];
      }
      for (int fact = 0; fact < facts.length; fact++) {
        facts[fact][die] = given.isNullAt(fact) ? Double.NaN : given.getDouble(fact);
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
    return parts[die];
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
  public final double[] attribute(Attribute fact) {
    return facts[Attribute.ALL.indexOf(fact)];
  }

  /** Counted from the end, where 1 is the last. */
  final double[] lastFact(int place) {
    return facts[facts.length - place];
  }

  /** The wafer or lot that the die is scaled or gathered within. */
  @Override
  public final String wafer(int die) {
    return groups.texts[die];
  }

  /** Neighbours mostly have the same text, and then share one String. */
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
