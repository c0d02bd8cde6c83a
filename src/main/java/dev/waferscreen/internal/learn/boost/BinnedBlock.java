package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** The training and tune dies of a block, with each value reduced to its bin in one byte. */
public final class BinnedBlock implements Serializable {

  /** The fold of a tune die, which no fit learns from. */
  public static final int TUNE = -1;

  /** Indexed by column and die. */
  public final byte[][] bins;

  public final byte[] labels;
  public final byte[] folds;
  final int[] draws;

  /** The number of training dies. They come first, and the tune dies follow. */
  public final int training;

  /** The last {@link #weights} of each fold's fit, so that a pass adds only the new terms. */
  private transient @Nullable Map<Integer, Sums> cache;

  private record Sums(List<Term> terms, double[] weights) {}

  /**
   * Takes a block whose numbers hold the {@link Folds}.
   *
   * @param binning gives the bins of the dies at some indexes, by column
   */
  public BinnedBlock(Block block, Function<int[], byte[][]> binning) {
    int[] learning = block.dies(die -> block.subset(die) == Subset.TRAIN);
    int[] dies = ArrayUtils.addAll(learning, block.dies(die -> block.subset(die) == Subset.TUNE));
    training = learning.length;
    labels = new byte[dies.length];
    folds = new byte[dies.length];
    draws = new int[dies.length];
    for (int i = 0; i < dies.length; i++) {
      labels[i] = (byte) block.label(dies[i]);
      folds[i] = (byte) (i < training ? Folds.of(block.number(dies[i])) : TUNE);
      draws[i] = (int) (block.number(dies[i]) >> Long.bitCount(Folds.BITS));
    }
    bins = binning.apply(dies);
  }

  /** Joins several blocks, which have the given number of columns. */
  public BinnedBlock(List<BinnedBlock> pieces, int columns) {
    int size = pieces.stream().mapToInt(BinnedBlock::size).sum();
    training = pieces.stream().mapToInt(piece -> piece.training).sum();
    bins = new byte[columns][size];
    labels = new byte[size];
    folds = new byte[size];
    draws = new int[size];
    int learning = 0;
    int tuning = training;
    for (BinnedBlock piece : pieces) {
      learning += copy(piece, 0, piece.training, learning);
      tuning += copy(piece, piece.training, piece.size() - piece.training, tuning);
    }
  }

  private int copy(BinnedBlock piece, int from, int count, int to) {
    for (int column = 0; column < bins.length; column++) {
      System.arraycopy(piece.bins[column], from, bins[column], to, count);
    }
    System.arraycopy(piece.labels, from, labels, to, count);
    System.arraycopy(piece.folds, from, folds, to, count);
    System.arraycopy(piece.draws, from, draws, to, count);
    return count;
  }

  /** With a column for each test, and then one for each {@link Guard}. */
  public static BinnedBlock of(Block block, List<BinEdges> edges) {
    return new BinnedBlock(block, dies -> withGuards(block, dies, edges));
  }

  private static byte[][] withGuards(Block block, int[] dies, List<BinEdges> edges) {
    int tests = edges.size();
    byte[][] bins = new byte[tests + Guard.values().length][];
    for (Guard guard : Guard.values()) {
      bins[guard.column(tests)] = new byte[dies.length];
      Arrays.fill(bins[guard.column(tests)], (byte) Guard.bin(0));
    }
    for (int test = 0; test < tests; test++) {
      double[] values = block.values(test);
      bins[test] = edges.get(test).binsOf(values, dies);
      raiseGuards(bins, block, dies, values, edges.get(test).goodRange());
    }
    return bins;
  }

  private static void raiseGuards(
      byte[][] bins, Block block, int[] dies, double[] values, GoodRange range) {
    for (int i = 0; i < dies.length; i++) {
      if (range.isOutside(values[dies[i]])) {
        for (Guard guard : Guard.values()) {
          byte[] highest = bins[guard.column(bins.length - Guard.values().length)];
          int level = guard.level(range, values[dies[i]], block, dies[i]);
          highest[i] = (byte) Math.max(highest[i], Guard.bin(level));
        }
      }
    }
  }

  public int size() {
    return labels.length;
  }

  public static int[] indexes(int end) {
    int[] dies = new int[end];
    for (int die = 0; die < end; die++) {
      dies[die] = die;
    }
    return dies;
  }

  /** For each die, the summed weights of a fit's active terms. The caller must not change them. */
  public synchronized double[] weights(LogisticFit fit) {
    if (cache == null) {
      cache = new HashMap<>();
    }
    List<Term> terms = fit.terms();
    Sums start = cache.get(fit.leftOut());
    if (start == null
        || start.terms.size() > terms.size()
        || !terms.subList(0, start.terms.size()).equals(start.terms)) {
      start = new Sums(List.of(), new double[size()]);
    }
    if (start.terms.size() == terms.size()) {
      return start.weights;
    }
    double[] sums = start.weights.clone();
    int[] all = indexes(size());
    for (Term term : terms.subList(start.terms.size(), terms.size())) {
      if (term.conditions().size() == 1) {
        add(sums, bins[term.first().column()], term.first().byBin(), term.weight());
      } else {
        for (int die : meeting(term.conditions(), all)) {
          sums[die] += term.weight();
        }
      }
    }
    cache.put(fit.leftOut(), new Sums(terms, sums));
    return sums;
  }

  private static void add(double[] sums, byte[] column, byte[] active, double weight) {
    double[] byActivity = {0, weight};
    for (int die = 0; die < sums.length; die++) {
      sums[die] += byActivity[active[column[die]]];
    }
  }

  /** Those of the given dies that meet all conditions. */
  public int[] meeting(List<BinCondition> conditions, int[] given) {
    if (conditions.isEmpty()) {
      return given;
    }
    int[] dies = new int[given.length];
    int[] open = given;
    int count = given.length;
    for (BinCondition condition : conditions) {
      count = keep(open, count, bins[condition.column()], condition.byBin(), dies);
      open = dies;
    }
    return Arrays.copyOf(dies, count);
  }

  private static int keep(int[] dies, int count, byte[] column, byte[] active, int[] into) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int die = dies[i];
      into[kept] = die;
      // Without a branch, which would be mispredicted for half of the dies.
      kept += active[column[die]];
    }
    return kept;
  }
}
