package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.die.WaferKey;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The dies of some wafers of one lot, which are fitted together. The passing dies come first, in a
 * random order that follows from their values. So the first few are a sample, and no result depends
 * on how the table was divided.
 *
 * @param name the key of the group
 * @param wafers their lot and wafer as keys, in order
 * @param sites in order; the empty name is that of dies without one
 * @param wafer each die's place among the wafers
 * @param site each die's place among the sites
 * @param ids the dies' numbers in their table
 * @param passing how many dies passed the tester
 * @param measured the passing dies that have some value
 */
public record GroupDies(
    String name,
    List<String> wafers,
    List<String> sites,
    int[] wafer,
    int[] site,
    long[] ids,
    double[] x,
    double[] y,
    byte[] labels,
    int passing,
    BitSet measured)
    implements Serializable {
  public int size() {
    return ids.length;
  }

  public String lot() {
    return WaferKey.of(wafers.get(0)).lot();
  }

  /** The passing dies of each wafer. */
  public int[][] byWafer() {
    return grouped(wafers.size(), die -> wafer[die]);
  }

  /** The passing dies of each of so many kinds. */
  int[][] grouped(int kinds, IntUnaryOperator kindOf) {
    int[] counts = new int[kinds];
    IntStream.range(0, passing).forEach(die -> counts[kindOf.applyAsInt(die)]++);
    int[][] dies = IntStream.of(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int die = passing - 1; die >= 0; die--) {
      int kind = kindOf.applyAsInt(die);
      dies[kind][--counts[kind]] = die;
    }
    return dies;
  }
}
