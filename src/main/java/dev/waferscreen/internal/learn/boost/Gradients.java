package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.PassData;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pass behind every boosting round. With p as a die's probability under the current fit, it
 * sums the residuals label - p and the curvatures p(1 - p) of the logistic loss by column and bin.
 */
public final class Gradients {

  /**
   * The sums are whole multiples of this. It is coarse enough that the residuals and the curvatures
   * of {@link #RUN} dies add up in the two halves of one long, so that one addition does both.
   */
  public static final double UNIT = 0x1p-18;

  private static final int RUN = 1 << 12;

  /** The columns that one fit asks for. Each parent gets the sums over the dies that meet it. */
  public record Query(LogisticFit fit, int[] columns, List<List<BinCondition>> parents)
      implements Serializable {

    /** With one parent, which all dies meet. */
    public Query(LogisticFit fit, int[] columns) {
      this(fit, columns, List.of(List.of()));
    }
  }

  private Gradients() {}

  /**
   * A histogram for each query, parent and column. A bin's residuals are at {@code 2 * bin}, and
   * its curvatures at {@code 2 * bin + 1}.
   */
  public static long[][][][] of(
      PassData<BinnedBlock> dies, BinnedColumns columns, List<Query> queries, Subsample draw) {
    int[] bins = columns.bins();
    return BlockSums.of(
        dies,
        () -> queries.stream().map(query -> zeros(query, bins)).toArray(long[][][][]::new),
        (sums, block) -> addBlock(sums, block, queries, draw));
  }

  private static long[][][] zeros(Query query, int[] bins) {
    int[] asked = IntStream.of(query.columns).map(column -> bins[column]).toArray();
    return query.parents.stream().map(parent -> BinCounts.zeros(asked)).toArray(long[][][]::new);
  }

  private static void addBlock(
      long[][][][] sums, BinnedBlock block, List<Query> queries, Subsample draw) {

    long[] pairs = new long[block.training];
    long[] run = new long[4 * BinEdges.BINS];
    for (int i = 0; i < queries.size(); i++) {
      Query query = queries.get(i);
      Subsample.Drawn drawn = draw.of(block, query.fit);
      pack(block, drawn, query.fit, pairs);
      for (int parent = 0; parent < query.parents.size(); parent++) {
        int[] dies = block.meeting(query.parents.get(parent), drawn.dies());
        for (int from = 0; from < dies.length; from += RUN) {
          int[] ofRun = Arrays.copyOfRange(dies, from, Math.min(dies.length, from + RUN));
          add(sums[i][parent], block.bins, query.columns, ofRun, pairs, run);
        }
      }
    }
  }

  /**
   * Packs each drawn die's residual into the high half of its pair, and its curvature into the low.
   */
  private static void pack(
      BinnedBlock block, Subsample.Drawn drawn, LogisticFit fit, long[] pairs) {
    double[] weights = block.weights(fit);
    for (int i = 0; i < drawn.dies().length; i++) {
      int die = drawn.dies()[i];
      double probability = Calibration.logistic(fit.intercept() + weights[die]);
      // A curvature is never 0, so a sum of 0 means no die.
      pairs[die] =
          drawn.times()[i]
              * ((Math.round((block.labels[die] - probability) / UNIT) << Integer.SIZE)
                  + Math.max(1, Math.round(probability * (1 - probability) / UNIT)));
    }
  }

  /** Takes four columns at a time, since their additions need not wait for each other. */
  private static void add(
      long[][] histograms, byte[][] bins, int[] columns, int[] dies, long[] pairs, long[] run) {
    int last = columns.length - 1;
    for (int first = 0; first <= last; first += 4) {
      byte[] a = bins[columns[first]];
      byte[] b = bins[columns[Math.min(last, first + 1)]];
      byte[] c = bins[columns[Math.min(last, first + 2)]];
      byte[] d = bins[columns[Math.min(last, first + 3)]];
      Arrays.fill(run, 0);
      add(run, a, b, c, d, dies, pairs);
      for (int i = 0; i < 4 && first + i <= last; i++) {
        drain(run, i * BinEdges.BINS, histograms[first + i]);
      }
    }
  }

  private static void add(
      long[] run, byte[] a, byte[] b, byte[] c, byte[] d, int[] dies, long[] pairs) {
    int mask = BinEdges.BINS - 1;
    for (int die : dies) {
      long pair = pairs[die];
      run[a[die] & mask] += pair;
      run[BinEdges.BINS + (b[die] & mask)] += pair;
      run[2 * BinEdges.BINS + (c[die] & mask)] += pair;
      run[3 * BinEdges.BINS + (d[die] & mask)] += pair;
    }
  }

  private static void drain(long[] run, int start, long[] histogram) {
    for (int bin = 0; 2 * bin < histogram.length; bin++) {
      histogram[2 * bin] += run[start + bin] >> Integer.SIZE;
      histogram[2 * bin + 1] += (int) run[start + bin];
    }
  }
}
