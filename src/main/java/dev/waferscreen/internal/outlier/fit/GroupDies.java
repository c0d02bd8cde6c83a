package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.die.WaferKey;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The dies of a <em>group</em>: those wafers of one lot that one task fits together, which for a
 * usual lot is all of them. A die is an index into the arrays. The passing dies come first,
 * shuffled by a hash of their values. So the first few are a random sample, and no result depends
 * on how the table was partitioned.
 *
 * @param name the key of the group
 * @param wafers the keys of its wafers, in order
 * @param sites their names in order; the empty name is that of dies without a site
 * @param wafer each die's index in {@code wafers}
 * @param site each die's index in {@code sites}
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
  /** One site on one wafer, by their indexes. */
  public record WaferSite(int wafer, int site) implements Serializable {}

  public WaferSite waferSite(int die) {
    return new WaferSite(wafer[die], site[die]);
  }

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

  /** The passing dies, sorted into sets that are numbered from 0. */
  int[][] grouped(int sets, IntUnaryOperator setOf) {
    int[] counts = new int[sets];
    IntStream.range(0, passing).forEach(die -> counts[setOf.applyAsInt(die)]++);
    int[][] dies = IntStream.of(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int die = passing - 1; die >= 0; die--) {
      int set = setOf.applyAsInt(die);
      dies[set][--counts[set]] = die;
    }
    return dies;
  }
}
