package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.numeric.CountArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The pass that every search reads: residuals and curvatures, summed by column and bin over the
 * drawn dies that meet some conditions.
 */
public final class Gradients implements Aggregate<BinnedBlock, Gradients> {
  private static final long serialVersionUID = 1L;

  /**
   * The sums are whole multiples of this: coarse enough that both of a run of dies add up in the
   * halves of one long.
   */
  public static final double UNIT = 0x1p-18;

  private static final int RUN = 1 << 12;

  /** Which columns one fit looks at, and within which conditions. */
  public record Query(LogisticFit fit, int[] columns, List<List<BinRule>> parents)
      implements Serializable {

    /** Among all dies. */
    public Query(LogisticFit fit, int[] columns) {
      this(fit, columns, List.of(List.of()));
    }
  }

  private final transient List<Query> queries;
  private final transient RowDraw draw;
  private final long[][][][] sums;

  private Gradients(List<Query> queries, RowDraw draw, int[] bins) {
    this.queries = queries;
    this.draw = draw;
    sums = new long[queries.size()][][][];
    for (int i = 0; i < sums.length; i++) {
      int[] columns = queries.get(i).columns;
      sums[i] = new long[queries.get(i).parents.size()][columns.length][];
      for (long[][] ofParent : sums[i]) {
        Arrays.setAll(ofParent, column -> new long[2 * bins[columns[column]]]);
      }
    }
  }

  /**
   * By query, parent and column, a histogram: a bin's residuals are at twice its number, and its
   * curvatures follow.
   */
  public static long[][][][] of(
      Source<BinnedBlock> dies, BinnedColumns columns, List<Query> queries, RowDraw draw) {
    int[] bins = columns.bins();
    return dies.aggregate(() -> new Gradients(queries, draw, bins)).sums;
  }

  @Override
  public void add(BinnedBlock block) {

    long[] pairs = new long[block.training];
    long[] run = new long[4 * BinEdges.BINS];
    for (int i = 0; i < queries.size(); i++) {
      Query query = queries.get(i);
      int[] learning = learning(block, draw.of(block, query.fit), query.fit, pairs);
      for (int parent = 0; parent < query.parents.size(); parent++) {
        int[] dies = block.meeting(query.parents.get(parent), learning);
        for (int from = 0; from < dies.length; from += RUN) {
          int[] some = Arrays.copyOfRange(dies, from, Math.min(dies.length, from + RUN));
          add(sums[i][parent], block.bins, query.columns, some, pairs, run);
        }
      }
    }
  }

  /** The drawn dies. It gives each its residual and curvature as a pair. */
  private static int[] learning(
      BinnedBlock block, RowDraw.Drawn drawn, LogisticFit fit, long[] pairs) {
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
    return drawn.dies();
  }

  /** Four columns at a time, whose additions do not wait for each other. */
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

  @Override
  public Gradients merge(Gradients other) {
    for (int query = 0; query < sums.length; query++) {
      for (int parent = 0; parent < sums[query].length; parent++) {
        for (int column = 0; column < sums[query][parent].length; column++) {
          CountArrays.add(sums[query][parent][column], other.sums[query][parent][column]);
        }
      }
    }
    return this;
  }
}
