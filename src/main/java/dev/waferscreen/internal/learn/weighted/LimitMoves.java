package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BlockSums;
import dev.waferscreen.internal.learn.boost.FilledBins;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves each term's limits to where the loss is least while all else stays. After pruning, a term
 * stands for several, and its limit then belongs somewhere between theirs.
 */
final class LimitMoves {
  private LimitMoves() {}

  /** Takes one pass. A guard stays at its level, and an open end stays open. */
  static List<LogisticFit> of(
      PassData<BinnedBlock> dies, BinnedColumns columns, List<LogisticFit> fits, Targets targets) {
    long[][][] gains =
        BlockSums.of(
            dies,
            () ->
                fits.stream()
                    .map(fit -> new long[fit.terms().size()][2 * BinEdges.BINS])
                    .toArray(long[][][]::new),
            (sums, block) -> addGains(sums, block, fits, targets));
    return IntStream.range(0, fits.size())
        .mapToObj(i -> moved(fits.get(i), columns, gains[i]))
        .toList();
  }

  private static LogisticFit moved(LogisticFit fit, BinnedColumns columns, long[][] gains) {
    List<Term> terms = new ArrayList<>();
    for (Term term : fit.terms()) {
      BinCondition condition = term.first();
      if (!columns.isGuard(condition)) {
        condition = moved(condition, columns.edges().get(condition.column()), gains[terms.size()]);
      }
      terms.add(new Term(condition, term.weight()));
    }
    return fit.with(terms, fit.intercept()).tidied();
  }

  private static BinCondition moved(BinCondition old, BinEdges edges, long[] gains) {
    FilledBins filled = FilledBins.of(edges, bin -> gains[2 * bin + 1] > 0);
    long[] below = filled.prefixSums(bin -> (old.inside() ? 1 : -1) * gains[2 * bin]);
    int from = (int) IntStream.of(filled.bins()).filter(bin -> bin < old.from()).count();
    int to = (int) IntStream.of(filled.bins()).filter(bin -> bin < old.to()).count();
    int low = from;
    for (int cut = 1; cut < to && old.from() > 1; cut++) {
      low = below[cut] < below[low] ? cut : low;
    }
    int high = to;
    for (int cut = low + 1; cut < filled.size() && old.to() < edges.bins(); cut++) {
      high = below[cut] > below[high] ? cut : high;
    }
    BinCondition moved =
        new BinCondition(
            old.column(),
            low == from ? old.from() : filled.cutAfter(low),
            high == to ? old.to() : filled.cutAfter(high),
            old.inside());
    return edges.resolves(moved) ? moved : old;
  }

  /**
   * Fills a histogram for each fit and term. At {@code 2 * bin} is how much lower the loss of the
   * bin's dies is with the term active than without, and at {@code 2 * bin + 1} is their count.
   */
  private static void addGains(
      long[][][] gains, BinnedBlock block, List<LogisticFit> fits, Targets targets) {
    for (int i = 0; i < gains.length; i++) {
      LogisticFit fit = fits.get(i);
      Targets.OfBlock drawn = targets.of(block, fit);
      double[] weights = block.weights(fit);
      double[] fitted =
          IntStream.of(drawn.dies())
              .mapToDouble(die -> Calibration.logistic(fit.intercept() + weights[die]))
              .toArray();
      for (int term = 0; term < gains[i].length; term++) {
        addTerm(gains[i][term], fit.terms().get(term), block, drawn, fitted);
      }
    }
  }

  /** Uses the exact loss, as gradients make a heavy term look cheap on surely good dies. */
  private static void addTerm(
      long[] histogram, Term term, BinnedBlock block, Targets.OfBlock drawn, double[] fitted) {
    byte[] bins = block.bins[term.first().column()];
    double added = StrictMath.expm1(term.weight());
    double taken = StrictMath.expm1(-term.weight());
    for (int i = 0; i < fitted.length; i++) {
      int bin = bins[drawn.dies()[i]];
      double rise =
          term.first().holds(bin)
              ? -StrictMath.log1p(fitted[i] * taken)
              : StrictMath.log1p(fitted[i] * added);
      double gain = term.weight() * drawn.probabilities()[i] - rise;
      histogram[2 * bin] += drawn.times()[i] * Math.round(gain / LogisticLoss.UNIT);
      histogram[2 * bin + 1]++;
    }
  }
}
