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
 * them, so that no outlier squeezes the rest.
 *
 * @param edges empty where no die has a value
 * @param beyond the shares of the defective, the good and all values that lie off the axis
 */
public record TestHistogram(
    String test, double[] edges, double[] defective, double[] good, double[] all, double[] beyond)
    implements Serializable {
  private static final int BINS = 60;

  /** The share of each class at either end that never widens the axis. */
  private static final double TAIL = 0.005;

  /** The axis reaches at most this many times the width of the bulk beyond it. */
  private static final double REACH = 2.5;

  /**
   * The sorted values of a sample, for which about {@code drawn} of a class's {@code dies} were
   * drawn.
   */
  public record Sample(double[] values, long dies, long drawn) {
    double weight() {
      return drawn == 0 ? 0 : (double) dies / drawn;
    }

    DoubleStream withoutTails() {
      int tail = (int) (TAIL * values.length);
      return Arrays.stream(values, tail, values.length - tail);
    }
  }

  /** The {@code marks}, such as limits, come onto the axis where they are near enough. */
  public static TestHistogram of(
      String test, double[] marks, Sample defective, Sample good, Sample unknown) {
    List<Sample> all = List.of(defective, good, unknown);
    double[] none = {};
    if (all.stream().allMatch(sample -> sample.values.length == 0)) {
      return new TestHistogram(test, none, none, none, none, none);
    }
    double[] bulk = bulk(all);
    double reach = bulk[1] > bulk[0] ? REACH * (bulk[1] - bulk[0]) : Double.POSITIVE_INFINITY;
    DoubleStream trimmed = all.stream().flatMapToDouble(Sample::withoutTails);
    DoubleSummaryStatistics range =
        Stream.of(trimmed, DoubleStream.of(marks), DoubleStream.of(bulk))
            .flatMapToDouble(values -> values)
            .filter(
                value ->
                    Double.isFinite(value) && value >= bulk[0] - reach && value <= bulk[1] + reach)
            .summaryStatistics();
    double margin =
        Math.max(
            2 * (range.getMax() / BINS - range.getMin() / BINS),
            Math.max(Math.abs(range.getMax()) * 1e-6, Float.MIN_NORMAL));
    double low = (range.getMin() - margin) / BINS;
    double high = (range.getMax() + margin) / BINS;
    double[] edges = new double[BINS + 1];
    Arrays.setAll(edges, bin -> low * (BINS - bin) + high * bin);
    double[] beyond = {
      beyond(edges, List.of(defective)), beyond(edges, List.of(good)), beyond(edges, all)
    };
    return new TestHistogram(
        test,
        edges,
        shares(edges, List.of(defective)),
        shares(edges, List.of(good)),
        shares(edges, all),
        beyond);
  }

  /**
   * The ends of the bulk: the middle 80% of the largest class. Where those all have one value, the
   * middle 80% of the distinct values count too.
   */
  private static double[] bulk(List<Sample> all) {
    double[] values =
        Collections.max(
                all, Comparator.comparingDouble(sample -> sample.weight() * sample.values.length))
            .values;
    double[] middle = middle(values);
    if (middle[1] > middle[0]) {
      return middle;
    }
    double[] distinct =
        middle(
            all.stream()
                .flatMapToDouble(sample -> DoubleStream.of(sample.values))
                .distinct()
                .sorted()
                .toArray());
    return new double[] {Math.min(middle[0], distinct[0]), Math.max(middle[1], distinct[1])};
  }

  private static double[] middle(double[] sorted) {
    return new double[] {
      sorted[sorted.length / 10], sorted[sorted.length - 1 - sorted.length / 10]
    };
  }

  private static double beyond(double[] edges, List<Sample> samples) {
    double off = 0;
    double total = 0;
    for (Sample sample : samples) {
      total += sample.weight() * sample.values.length;
      off +=
          sample.weight()
              * DoubleStream.of(sample.values)
                  .filter(value -> value < edges[0] || value > edges[BINS])
                  .count();
    }
    return total == 0 ? 0 : off / total;
  }

  private static double[] shares(double[] edges, List<Sample> samples) {
    double[] bins = new double[BINS];
    for (Sample sample : samples) {
      int bin = 0;
      for (double value : sample.values) {
        while (bin < BINS - 1 && value >= edges[bin + 1]) {
          bin++;
        }
        bins[bin] += sample.weight();
      }
    }
    double total = DoubleStream.of(bins).sum();
    return total == 0 ? new double[0] : DoubleStream.of(bins).map(count -> count / total).toArray();
  }
}
