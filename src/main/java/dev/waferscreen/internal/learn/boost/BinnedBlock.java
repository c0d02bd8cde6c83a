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

/** The training and tune dies of a block, with a byte for each value. */
public final class BinnedBlock implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The fold of a tune die, which no fit learns from. */
  public static final int TUNE = -1;

  /** By column and die. */
  public final byte[][] bins;

  public final byte[] labels;
  public final byte[] folds;
  final int[] draws;

  /** The first so many dies train, and the others tune. */
  public final int training;

  /** Saves going through all steps in every pass. It is made anew wherever it was lost. */
  private transient @Nullable Map<Integer, Sums> known;

  private record Sums(List<Term> steps, double[] weights) {}

  /**
   * Takes a block whose numbers hold {@link Folds}.
   *
   * @param binning gives the columns of the block's dies at some places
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

  /** The dies of several blocks in one, which has so many columns. */
  public BinnedBlock(List<BinnedBlock> parts, int columns) {
    int size = parts.stream().mapToInt(BinnedBlock::size).sum();
    training = parts.stream().mapToInt(part -> part.training).sum();
    bins = new byte[columns][size];
    labels = new byte[size];
    folds = new byte[size];
    draws = new int[size];
    int learning = 0;
    int tuning = training;
    for (BinnedBlock part : parts) {
      learning += copy(part, 0, part.training, learning);
      tuning += copy(part, part.training, part.size() - part.training, tuning);
    }
  }

  private int copy(BinnedBlock part, int from, int count, int to) {
    for (int column = 0; column < bins.length; column++) {
      System.arraycopy(part.bins[column], from, bins[column], to, count);
    }
    System.arraycopy(part.labels, from, labels, to, count);
    System.arraycopy(part.folds, from, folds, to, count);
    System.arraycopy(part.draws, from, draws, to, count);
    return count;
  }

  /** With a column for each test, and then one for each {@link Guard}. */
  public static BinnedBlock of(Block block, List<BinEdges> edges) {
    return new BinnedBlock(block, dies -> guarded(block, dies, edges));
  }

  private static byte[][] guarded(Block block, int[] dies, List<BinEdges> edges) {
    int tests = edges.size();
    byte[][] bins = new byte[tests + Guard.values().length][];
    for (Guard guard : Guard.values()) {
      bins[guard.column(tests)] = new byte[dies.length];
      Arrays.fill(bins[guard.column(tests)], (byte) Guard.bin(0));
    }
    for (int test = 0; test < tests; test++) {
      double[] values = block.values(test);
      bins[test] = edges.get(test).binsOf(values, dies);
      raise(bins, block, dies, values, edges.get(test).envelope());
    }
    return bins;
  }

  private static void raise(
      byte[][] bins, Block block, int[] dies, double[] values, Envelope envelope) {
    for (int i = 0; i < dies.length; i++) {
      if (envelope.isOutside(values[dies[i]])) {
        for (Guard guard : Guard.values()) {
          byte[] highest = bins[guard.column(bins.length - Guard.values().length)];
          int level = guard.level(envelope, values[dies[i]], block, dies[i]);
          highest[i] = (byte) Math.max(highest[i], Guard.bin(level));
        }
      }
    }
  }

  public int size() {
    return labels.length;
  }

  /** The places from 0 to before an end. */
  public static int[] first(int end) {
    int[] dies = new int[end];
    for (int die = 0; die < end; die++) {
      dies[die] = die;
    }
    return dies;
  }

  /** For each die, the summed weights of a fit's active steps. The caller must not change them. */
  public synchronized double[] weights(LogisticFit fit) {
    if (known == null) {
      known = new HashMap<>();
    }
    List<Term> steps = fit.steps();
    Sums start = known.get(fit.leftOut());
    if (start == null
        || start.steps.size() > steps.size()
        || !steps.subList(0, start.steps.size()).equals(start.steps)) {
      start = new Sums(List.of(), new double[size()]);
    }
    if (start.steps.size() == steps.size()) {
      return start.weights;
    }
    double[] sums = start.weights.clone();
    int[] all = first(size());
    for (Term step : steps.subList(start.steps.size(), steps.size())) {
      if (step.conditions().size() == 1) {
        add(sums, bins[step.first().test()], step.first().byBin(), step.weight());
      } else {
        for (int die : meeting(step.conditions(), all)) {
          sums[die] += step.weight();
        }
      }
    }
    known.put(fit.leftOut(), new Sums(steps, sums));
    return sums;
  }

  private static void add(double[] sums, byte[] column, byte[] active, double weight) {
    double[] byActivity = {0, weight};
    for (int die = 0; die < sums.length; die++) {
      sums[die] += byActivity[active[column[die]]];
    }
  }

  /** Those of some dies that meet all conditions. */
  public int[] meeting(List<BinRule> conditions, int[] some) {
    if (conditions.isEmpty()) {
      return some;
    }
    int[] dies = new int[some.length];
    int[] open = some;
    int count = some.length;
    for (BinRule condition : conditions) {
      count = keep(open, count, bins[condition.test()], condition.byBin(), dies);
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
