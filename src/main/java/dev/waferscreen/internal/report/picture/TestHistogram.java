package dev.waferscreen.internal.report.picture;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The histograms of one test, as shares of each class's values. The outer bins hold all beyond
 * them, so that no outlier squeezes the rest. A test without any value has no edges.
 */
public record TestHistogram(String test, double[] edges, Shares defective, Shares good, Shares all)
    implements Serializable {
  private static final int BINS = 60;

  /** The share of each class at either end that never widens the axis. */
  private static final double TAIL = 0.005;

  /** The axis reaches at most this many times the width of the bulk beyond it. */
  private static final double REACH = 2.5;

  /** The sorted values of about {@code drawn} of a class's {@code dies}. */
  public record Sample(double[] values, long dies, long drawn) {
    double weight() {
      return drawn == 0 ? 0 : (double) dies / drawn;
    }

    DoubleStream withoutTails() {
      int tail = (int) (TAIL * values.length);
      return Arrays.stream(values, tail, values.length - tail);
    }
  }

  /** The share of the values in each bin, and off the axis. Without values there are no bins. */
  public record Shares(double[] bins, double offAxis) implements Serializable {}

  /** The {@code marks}, such as limits, come onto the axis where they are near enough. */
  public static TestHistogram of(
      String test, double[] marks, Sample defective, Sample good, Sample unknown) {
    List<Sample> all = List.of(defective, good, unknown);

    if (all.stream().allMatch(sample -> sample.values.length == 0)) {
      Shares none = shares(new double[0]);
      return new TestHistogram(test, new double[0], none, none, none);
    }
    double[] bulk = bulk(all);
    double reach = bulk[1] > bulk[0] ? REACH * (bulk[1] - bulk[0]) : Double.POSITIVE_INFINITY;
    DoubleStream trimmed = all.stream().flatMapToDouble(Sample::withoutTails);
    DoubleSummaryStatistics range =
        Stream.of(trimmed, DoubleStream.of(marks), DoubleStream.of(bulk))
            .flatMapToDouble(values -> values)
            .filter(at -> Double.isFinite(at) && at >= bulk[0] - reach && at <= bulk[1] + reach)
            .summaryStatistics();
    double margin =
        Math.max(
            2 * (range.getMax() / BINS - range.getMin() / BINS),
            Math.max(Math.abs(range.getMax()) * 1e-6, Float.MIN_NORMAL));
    double low = (range.getMin() - margin) / BINS;
    double high = (range.getMax() + margin) / BINS;
    double[] edges = new double[BINS + 1];
    Arrays.setAll(edges, bin -> low * (BINS - bin) + high * bin);
    return new TestHistogram(
        test,
        edges,
        shares(edges, defective),
        shares(edges, good),
        shares(edges, defective, good, unknown));
  }

  /**
   * The ends of the bulk: the middle 80% of the largest class. Where those all have one value, the
   * middle 80% of the distinct values count too.
   */
  private static double[] bulk(List<Sample> all) {
    Comparator<Sample> size = Comparator.comparingDouble(of -> of.weight() * of.values.length);
    double[] middle = middle(Collections.max(all, size).values);
    if (middle[1] > middle[0]) {
      return middle;
    }
    DoubleStream values = all.stream().flatMapToDouble(sample -> DoubleStream.of(sample.values));
    double[] distinct = middle(values.distinct().sorted().toArray());
    return new double[] {Math.min(middle[0], distinct[0]), Math.max(middle[1], distinct[1])};
  }

  private static double[] middle(double[] sorted) {
    int tenth = sorted.length / 10;
    return new double[] {sorted[tenth], sorted[sorted.length - 1 - tenth]};
  }

  private static Shares shares(double[] edges, Sample... samples) {
    double[] bins = new double[BINS];
    double off = 0;
    double dies = 0;
    for (Sample sample : samples) {
      int bin = 0;
      long outside = 0;
      for (double value : sample.values) {
        while (bin < BINS - 1 && value >= edges[bin + 1]) {
          bin++;
        }
        bins[bin] += sample.weight();
        outside += value < edges[0] || value > edges[BINS] ? 1 : 0;
      }
      off += sample.weight() * outside;
      dies += sample.weight() * sample.values.length;
    }
    double total = DoubleStream.of(bins).sum();
    return total == 0
        ? new Shares(new double[0], 0)
        : new Shares(DoubleStream.of(bins).map(count -> count / total).toArray(), off / dies);
  }
}
