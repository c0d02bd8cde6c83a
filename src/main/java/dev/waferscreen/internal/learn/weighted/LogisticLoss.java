package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.numeric.Counters;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The pass of a refit: each fit's logistic loss, with its gradient and Hessian in the weights. */
final class LogisticLoss implements Aggregate<BinnedBlock, LogisticLoss> {

  /** Sums over dies are whole multiples of this, so that their order cannot matter. */
  static final double UNIT = 0x1p-28;

  /** The sums of one fit, in {@link #UNIT}s. The last index is the intercept's. */
  static final class Sums implements Serializable {

    long loss;
    final long[] residuals;

    /** The lower triangle of the Hessian. */
    final long[][] curvatures;

    Sums(int size) {
      residuals = new long[size];
      curvatures =
          IntStream.range(0, size).mapToObj(row -> new long[row + 1]).toArray(long[][]::new);
    }
  }

  /** A die has a bit for each term. This stands for the bits of one word that one test decides. */
  private record Bits(int word, int test) {}

  private final transient List<LogisticFit> fits;
  private final transient Targets targets;
  private final transient List<Map<Bits, long[]>> masks;
  private final List<Sums> sums;

  private LogisticLoss(List<LogisticFit> fits, Targets targets) {
    this.fits = fits;
    this.targets = targets;
    masks =
        fits.stream().map(fit -> masks(fit.terms().stream().map(Term::first).toList())).toList();
    sums = fits.stream().map(fit -> new Sums(fit.weights().length)).toList();
  }

  static List<Sums> of(PassData<BinnedBlock> dies, List<LogisticFit> fits, Targets targets) {
    return dies.aggregate(() -> new LogisticLoss(fits, targets)).sums;
  }

  /** For each bin, the bits of the active terms, so that all terms on a test share one look-up. */
  private static Map<Bits, long[]> masks(List<BinCondition> conditions) {
    Map<Bits, long[]> masks = new HashMap<>();
    for (int i = 0; i < conditions.size(); i++) {
      BinCondition condition = conditions.get(i);
      long[] mask =
          masks.computeIfAbsent(
              new Bits(i / Long.SIZE, condition.column()), bits -> new long[BinEdges.BINS]);
      for (int bin = 0; bin < mask.length; bin++) {
        mask[bin] |= condition.holds(bin) ? 1L << (i % Long.SIZE) : 0;
      }
    }
    return masks;
  }

  @Override
  public void add(BinnedBlock block) {
    for (int fit = 0; fit < fits.size(); fit++) {
      add(block, fits.get(fit), masks.get(fit), sums.get(fit));
    }
  }

  private void add(BinnedBlock block, LogisticFit fit, Map<Bits, long[]> masks, Sums sums) {
    int terms = fit.terms().size();
    double[] weights = fit.weights();
    Targets.OfBlock drawn = targets.of(block, fit);
    int[] dies = drawn.dies();
    long[][] activity = new long[terms / Long.SIZE + 1][dies.length];
    masks.forEach((bits, mask) -> mark(activity[bits.word], mask, block.bins[bits.test], dies));
    int[] active = new int[terms + 1];
    for (int i = 0; i < dies.length; i++) {
      int count = 0;
      double margin = fit.intercept();
      for (int word = 0; word < activity.length; word++) {
        for (long bits = activity[word][i]; bits != 0; bits &= bits - 1) {
          active[count] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
          margin += weights[active[count++]];
        }
      }
      active[count++] = terms;
      addDie(sums, active, count, drawn.probabilities()[i], margin, drawn.times()[i]);
    }
  }

  private static void mark(long[] words, long[] mask, byte[] bins, int[] dies) {
    for (int i = 0; i < words.length; i++) {
      words[i] |= mask[bins[dies[i]] & (BinEdges.BINS - 1)];
    }
  }

  private static void addDie(
      Sums sums, int[] active, int count, double target, double margin, int times) {
    double probability = Calibration.logistic(margin);
    long residual = times * Math.round((target - probability) / UNIT);
    long curvature = times * Math.max(1, Math.round(probability * (1 - probability) / UNIT));
    sums.loss =
        Math.addExact(
            sums.loss, times * Math.round((Calibration.softplus(margin) - target * margin) / UNIT));
    for (int i = 0; i < count; i++) {
      sums.residuals[active[i]] += residual;
      long[] row = sums.curvatures[active[i]];
      for (int j = 0; j <= i; j++) {
        row[active[j]] += curvature;
      }
    }
  }

  @Override
  public LogisticLoss merge(LogisticLoss other) {
    for (int fit = 0; fit < sums.size(); fit++) {
      Sums ours = sums.get(fit);
      Sums theirs = other.sums.get(fit);
      ours.loss = Math.addExact(ours.loss, theirs.loss);
      Counters.add(ours.residuals, theirs.residuals);
      for (int row = 0; row < ours.curvatures.length; row++) {
        Counters.add(ours.curvatures[row], theirs.curvatures[row]);
      }
    }
    return this;
  }
}
