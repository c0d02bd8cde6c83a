package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.numeric.CountArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves each step's limits to where they serve best while all else stays. After pruning, a step
 * stands for several, and its limit then belongs somewhere between theirs.
 */
final class LimitMoves implements Aggregate<BinnedBlock, LimitMoves> {
  private static final long serialVersionUID = 1L;

  private final transient List<LogisticFit> fits;
  private final transient Aim aim;

  /**
   * By fit and step, a histogram. At twice a bin's number is how much lower the loss of its dies is
   * with the step active than without, and their count follows.
   */
  private final long[][][] sums;

  private LimitMoves(List<LogisticFit> fits, Aim aim) {
    this.fits = fits;
    this.aim = aim;
    sums =
        fits.stream()
            .map(fit -> new long[fit.steps().size()][2 * BinEdges.BINS])
            .toArray(long[][][]::new);
  }

  /** One pass. A guard stays at its level, and an open end stays open. */
  static List<LogisticFit> of(
      Source<BinnedBlock> dies, BinnedColumns columns, List<LogisticFit> fits, Aim aim) {
    long[][][] sums = dies.aggregate(() -> new LimitMoves(fits, aim)).sums;
    return IntStream.range(0, fits.size())
        .mapToObj(i -> moved(fits.get(i), columns, sums[i]))
        .toList();
  }

  private static LogisticFit moved(LogisticFit fit, BinnedColumns columns, long[][] histograms) {
    List<Term> steps = new ArrayList<>();
    for (Term step : fit.steps()) {
      BinRule rule = step.first();
      if (!columns.isGuard(rule)) {
        rule = moved(rule, columns.edges().get(rule.test()), histograms[steps.size()]);
      }
      steps.add(new Term(rule, step.weight()));
    }
    return new LogisticFit(fit.leftOut(), fit.prior(), fit.intercept(), steps).tidied();
  }

  private static BinRule moved(BinRule rule, BinEdges edges, long[] histogram) {
    int[] filled =
        IntStream.range(1, edges.bins()).filter(bin -> histogram[2 * bin + 1] > 0).toArray();
    long[] before = new long[filled.length + 1];
    for (int i = 0; i < filled.length; i++) {
      before[i + 1] = before[i] + (rule.inside() ? 1 : -1) * histogram[2 * filled[i]];
    }
    int from = (int) IntStream.of(filled).filter(bin -> bin < rule.from()).count();
    int to = (int) IntStream.of(filled).filter(bin -> bin < rule.to()).count();
    int low = from;
    for (int cut = 1; cut < to && rule.from() > 1; cut++) {
      low = before[cut] < before[low] ? cut : low;
    }
    int high = to;
    for (int cut = low + 1; cut < filled.length && rule.to() < edges.bins(); cut++) {
      high = before[cut] > before[high] ? cut : high;
    }
    BinRule moved =
        new BinRule(
            rule.test(),
            low == from ? rule.from() : edges.cutBetween(filled[low - 1], filled[low]),
            high == to ? rule.to() : edges.cutBetween(filled[high - 1], filled[high]),
            rule.inside());
    return edges.resolves(moved) ? moved : rule;
  }

  @Override
  public void add(BinnedBlock block) {
    for (int i = 0; i < sums.length; i++) {
      LogisticFit fit = fits.get(i);
      Aim.Targets drawn = aim.of(block, fit);
      double[] weights = block.weights(fit);
      double[] probabilities =
          IntStream.of(drawn.dies())
              .mapToDouble(die -> Calibration.logistic(fit.intercept() + weights[die]))
              .toArray();
      for (int step = 0; step < sums[i].length; step++) {
        add(sums[i][step], fit.steps().get(step), block, drawn, probabilities);
      }
    }
  }

  /**
   * The loss is exact, since gradients make a heavy step look cheap on dies that are surely good.
   */
  private static void add(
      long[] histogram, Term step, BinnedBlock block, Aim.Targets drawn, double[] probabilities) {
    byte[] bins = block.bins[step.first().test()];
    double added = StrictMath.expm1(step.weight());
    double taken = StrictMath.expm1(-step.weight());
    for (int i = 0; i < probabilities.length; i++) {
      int bin = bins[drawn.dies()[i]];
      double rise =
          step.first().active(bin)
              ? -StrictMath.log1p(probabilities[i] * taken)
              : StrictMath.log1p(probabilities[i] * added);
      double gain = step.weight() * drawn.targets()[i] - rise;
      histogram[2 * bin] += drawn.times()[i] * Math.round(gain / Losses.UNIT);
      histogram[2 * bin + 1]++;
    }
  }

  @Override
  public LimitMoves merge(LimitMoves other) {
    for (int fit = 0; fit < sums.length; fit++) {
      for (int step = 0; step < sums[fit].length; step++) {
        CountArrays.add(sums[fit][step], other.sums[fit][step]);
      }
    }
    return this;
  }
}
