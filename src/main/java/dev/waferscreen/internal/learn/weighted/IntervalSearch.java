package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.FilledBins;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.Guard;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the interval of one test with the largest gain, which is the second-order estimate of how
 * much a term on it would lower the loss: r * r / (c * (1 - c / C) + ridge). Here r and c are the
 * summed residuals and curvatures of the dies that meet it, and C the curvatures of all dies.
 */
final class IntervalSearch {
  /**
   * Chance offers many more two-sided intervals than one-sided ones, so their gain counts as
   * max(gain / 8, gain - 15). With plenty of dies that is nearly all of it. A gain is on the scale
   * of a chi-square, which one in ten thousand intervals brings to 15 by chance, and 128 bins offer
   * about that many.
   */
  private static final double TWO_SIDED_SHARE = 0.125;

  private static final double TWO_SIDED_PENALTY = 15;

  /** A spike keeps more of its gain, since a test has only a few of them. */
  private static final double SPIKE_SHARE = 0.5;

  /** The weights of a term for which the best range of bins is sought. */
  private static final double[] WEIGHTS = {0.125, 0.5, 2, 8};

  record Candidate(BinCondition condition, double gain) {}

  private final int test;
  private final FilledBins filled;

  /** Prefix sums over the filled bins. */
  private final double[] residuals;

  private final double[] curvatures;

  /** Over all dies, those without a value included. */
  private final double curvature;

  private final List<BinCondition> taken;
  private @Nullable Candidate best;

  private IntervalSearch(int test, BinEdges edges, long[] histogram, List<BinCondition> taken) {
    this.test = test;

    this.taken = taken;
    filled = FilledBins.of(edges, bin -> histogram[2 * bin + 1] > 0);
    residuals = real(filled.prefixSums(bin -> histogram[2 * bin]));
    curvatures = real(filled.prefixSums(bin -> histogram[2 * bin + 1]));
    curvature = curvatures[filled.size()] + histogram[1] * Gradients.UNIT;
  }

  private static double[] real(long[] units) {
    return LongStream.of(units).mapToDouble(sum -> sum * Gradients.UNIT).toArray();
  }

  /** The best condition that is not yet {@code taken}, from a histogram of {@link Gradients}. */
  static Optional<Candidate> best(
      int test, BinEdges edges, long[] histogram, List<BinCondition> taken) {
    IntervalSearch search = new IntervalSearch(test, edges, histogram, taken);
    int end = search.filled.size();
    for (int cut = 1; cut < end; cut++) {
      search.consider(0, cut, true);
      search.consider(cut, end, true);
      if (edges.isSpike(search.filled.bins()[cut])) {
        search.consider(cut, cut + 1, true);
      }
    }
    for (double weight : WEIGHTS) {
      search.considerBestRun(weight);
      search.considerBestRun(-weight);
    }
    return Optional.ofNullable(search.best);
  }

  /** The one of a guard's {@link Guard#levels} with the largest gain, if any has one. */
  static Optional<BinCondition> bestLevel(List<BinCondition> levels, long[] histogram) {
    double residual = 0;
    double curvature = 0;
    double most = 0;
    BinCondition best = null;
    for (BinCondition level : levels) {
      residual += histogram[2 * level.from()] * Gradients.UNIT;
      curvature += histogram[2 * level.from() + 1] * Gradients.UNIT;
      double gain = residual * residual / (curvature + Ridge.GUARD_PENALTY);
      // Of levels that hit the same dies, the lowest leaves the most room for the next defect.
      if (residual > 0 && gain >= most) {
        most = gain;
        best = level;
      }
    }
    return Optional.ofNullable(best);
  }

  /** At a fixed weight the gain is a sum over bins, so one sweep finds the best run (Kadane). */
  private void considerBestRun(double weight) {
    IntToDoubleFunction upTo = i -> weight * residuals[i] - weight * weight / 2 * curvatures[i];
    int lowest = 0;
    int from = 0;
    int to = 0;
    double most = 0;
    for (int i = 1; i <= filled.size(); i++) {
      double gain = upTo.applyAsDouble(i) - upTo.applyAsDouble(lowest);
      if (gain <= 0) {
        lowest = i;
      } else if (gain > most) {
        most = gain;
        from = lowest;
        to = i;
      }
    }
    if (from > 0 && to < filled.size()) {
      consider(from, to, weight > 0);
    }
  }

  private void consider(int from, int to, boolean inside) {
    int end = filled.size();
    double residual = residuals[to] - residuals[from];
    double active = curvatures[to] - curvatures[from];
    if (!inside) {
      residual = residuals[end] - residual;
      active = curvatures[end] - active;
    }
    // The intercept is refitted too, and takes up what the term shares with it.
    double gain = residual * residual / (active * (1 - active / curvature) + Ridge.PENALTY);
    if (from > 0 && to < end) {
      boolean spike = inside && to == from + 1 && filled.edges().isSpike(filled.bins()[from]);
      gain = Math.max(gain * (spike ? SPIKE_SHARE : TWO_SIDED_SHARE), gain - TWO_SIDED_PENALTY);
    }
    if (residual > 0 && (best == null || gain > best.gain())) {
      BinCondition condition =
          new BinCondition(test, filled.cutAfter(from), filled.cutAfter(to), inside);
      if (!taken.contains(condition) && filled.edges().resolves(condition)) {
        best = new Candidate(condition, gain);
      }
    }
  }
}
