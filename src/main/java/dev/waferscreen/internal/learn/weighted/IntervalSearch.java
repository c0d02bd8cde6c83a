package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.Guard;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the rule of one test that promises to lower the loss most. */
final class IntervalSearch {
  /**
   * There are many more two-sided intervals than one-sided ones to find by chance. So their gain
   * counts by the share {@code TWO_SIDED}, or less the {@code TOLL}, whichever leaves more: with
   * plenty of dies it then counts nearly in full. A gain is on the scale of a chi-square, where 15
   * is what one in ten thousand intervals reaches by chance; 128 bins offer about that many.
   */
  private static final double TWO_SIDED = 0.125;

  private static final double TOLL = 15;

  /** The share of its gain that a spike keeps: more, as a test has only a few to offer chance. */
  private static final double SPIKE = 0.5;

  /** The weights at which the best run of bins is looked for. */
  private static final double[] WEIGHTS = {0.125, 0.5, 2, 8};

  record Candidate(BinRule rule, double gain) {}

  private final int test;
  private final BinEdges edges;

  /** The bins that hold dies, and the sums over those before each of them. */
  private final int[] filled;

  private final double[] residuals;
  private final double[] curvatures;

  /** Over all dies, those without a value included. */
  private final double curvature;

  private final List<BinRule> taken;
  private @Nullable Candidate best;

  private IntervalSearch(int test, BinEdges edges, long[] histogram, List<BinRule> taken) {
    this.test = test;
    this.edges = edges;
    this.taken = taken;
    filled = IntStream.range(1, edges.bins()).filter(bin -> histogram[2 * bin + 1] > 0).toArray();
    residuals = new double[filled.length + 1];
    curvatures = new double[filled.length + 1];
    for (int i = 0; i < filled.length; i++) {
      residuals[i + 1] = residuals[i] + histogram[2 * filled[i]] * Gradients.UNIT;
      curvatures[i + 1] = curvatures[i] + histogram[2 * filled[i] + 1] * Gradients.UNIT;
    }
    curvature = curvatures[filled.length] + histogram[1] * Gradients.UNIT;
  }

  /** The best rule that is not yet {@code taken}, from a histogram of {@link Gradients}. */
  static Optional<Candidate> best(int test, BinEdges edges, long[] histogram, List<BinRule> taken) {
    IntervalSearch search = new IntervalSearch(test, edges, histogram, taken);
    int end = search.filled.length;
    for (int cut = 1; cut < end; cut++) {
      search.consider(0, cut, true);
      search.consider(cut, end, true);
      if (edges.isSpike(search.filled[cut])) {
        search.consider(cut, cut + 1, true);
      }
    }
    for (double weight : WEIGHTS) {
      search.considerBestRun(weight);
      search.considerBestRun(-weight);
    }
    return Optional.ofNullable(search.best);
  }

  /** The rule of a {@link Guard}'s column that promises most, if any does. */
  static Optional<BinRule> bestLevel(int column, long[] histogram) {
    double residual = 0;
    double curvature = 0;
    double most = 0;
    BinRule best = null;
    for (int bin = Guard.BINS - 1; bin > Guard.bin(0); bin--) {
      residual += histogram[2 * bin] * Gradients.UNIT;
      curvature += histogram[2 * bin + 1] * Gradients.UNIT;
      double gain = residual * residual / (curvature + Ridge.GUARD_PENALTY);
      // Of levels that hit the same dies, the lowest leaves the most room for the next defect.
      if (residual > 0 && gain >= most) {
        most = gain;
        best = new BinRule(column, bin, Guard.BINS, true);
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
    for (int i = 1; i <= filled.length; i++) {
      double gain = upTo.applyAsDouble(i) - upTo.applyAsDouble(lowest);
      if (gain <= 0) {
        lowest = i;
      } else if (gain > most) {
        most = gain;
        from = lowest;
        to = i;
      }
    }
    if (from > 0 && to < filled.length) {
      consider(from, to, weight > 0);
    }
  }

  private void consider(int from, int to, boolean inside) {
    int end = filled.length;
    double residual = residuals[to] - residuals[from];
    double active = curvatures[to] - curvatures[from];
    if (!inside) {
      residual = residuals[end] - residual;
      active = curvatures[end] - active;
    }
    // The intercept is refitted too, and takes up what the rule shares with it.
    double gain = residual * residual / (active * (1 - active / curvature) + Ridge.PENALTY);
    if (from > 0 && to < end) {
      boolean spike = inside && to == from + 1 && edges.isSpike(filled[from]);
      gain = Math.max(gain * (spike ? SPIKE : TWO_SIDED), gain - TOLL);
    }
    if (residual > 0 && (best == null || gain > best.gain())) {
      BinRule rule = new BinRule(test, cutBefore(from), cutBefore(to), inside);
      if (!taken.contains(rule) && edges.resolves(rule)) {
        best = new Candidate(rule, gain);
      }
    }
  }

  private int cutBefore(int place) {
    if (place == 0 || place == filled.length) {
      return place == 0 ? 1 : edges.bins();
    }
    return edges.cutBetween(filled[place - 1], filled[place]);
  }
}
