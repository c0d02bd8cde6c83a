package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Where a test's values lie: their median, and the range that the middle 70% of each lot covered,
 * which is about one sigma to either side. It assumes no shape, so it holds for coarse tests and
 * for several modes.
 *
 * @param width of that range in the usual lot; 0 where the test is too coarse to show one
 * @param dies how many values it was taken from
 */
public record TestLevel(double low, double median, double high, double width, int dies)
    implements Serializable {
  private static final double TAIL = 0.15;

  /** Fewer values show no level. */
  private static final int FEWEST = 20;

  /** It takes this many equal values to call a test stuck, as fewer could agree by chance. */
  private static final int FEWEST_STUCK = 100;

  /** The width of that range on a normal distribution, in sigmas. */
  private static final double SIGMAS = 2.073;

  /** The interquartile range of a normal distribution, in sigmas. */
  private static final double QUARTILES = 1.349;

  /**
   * How a new lot's values differ from a level.
   *
   * @param median that of the new values
   * @param sigmas how far it is from the earlier median; infinite if the earlier values had no
   *     spread
   * @param wider how many times the earlier spread they have, if that is the change, and otherwise
   *     0
   * @param stuck whether they are all the same, and the earlier ones were not
   */
  public record Change(double median, double sigmas, double wider, boolean stuck)
      implements Serializable {
    public double size() {
      return stuck ? Double.POSITIVE_INFINITY : Math.max(Math.abs(sigmas), wider);
    }
  }

  /** From values in rising order. */
  public static Optional<TestLevel> of(double[] sorted) {
    if (sorted.length < FEWEST) {
      return Optional.empty();
    }
    double median = quantile(sorted, 0.5);
    double width = quantile(sorted, 1 - TAIL) - quantile(sorted, TAIL);
    // A test too coarse to show a spread may be one reading off without having moved.
    double resolution =
        width > 0
            ? 0
            : DoubleStream.of(sorted)
                .filter(value -> value != median)
                .map(value -> Math.abs(value - median))
                .min()
                .orElse(0);
    return Optional.of(
        new TestLevel(
            quantile(sorted, TAIL) - resolution,
            median,
            quantile(sorted, 1 - TAIL) + resolution,
            width,
            sorted.length));
  }

  /** The level that spans those of one or more lots, so that none of them counts as moved. */
  public static TestLevel across(List<TestLevel> lots) {
    return new TestLevel(
        lots.stream().mapToDouble(TestLevel::low).min().orElseThrow(),
        quantile(lots.stream().mapToDouble(TestLevel::median).sorted().toArray(), 0.5),
        lots.stream().mapToDouble(TestLevel::high).max().orElseThrow(),
        quantile(lots.stream().mapToDouble(TestLevel::width).sorted().toArray(), 0.5),
        lots.stream().mapToInt(TestLevel::dies).sum());
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * sorted.length)];
  }

  /**
   * Whether the median of other values has left the range, or their spread has doubled or gone, by
   * more than chance would bring about.
   */
  public Optional<Change> change(double[] sorted) {
    if (sorted.length < FEWEST) {
      return Optional.empty();
    }
    double chance = Math.sqrt(1.0 / dies + 1.0 / sorted.length);
    double sigma = (width > 0 ? width : high - low) / SIGMAS;
    double newMedian = quantile(sorted, 0.5);
    // A float differs slightly from the same value read from text, and that is no move.
    double margin = Math.max(chance * SIGMAS * sigma, Math.abs(median) * 0x1p-22);
    double sigmas = newMedian == median ? 0 : (newMedian - median) / sigma;
    boolean stuck =
        width > 0 && sorted.length >= FEWEST_STUCK && sorted[0] == sorted[sorted.length - 1];
    if (stuck || newMedian < low - margin || newMedian > high + margin) {
      return Optional.of(new Change(newMedian, sigmas, 0, stuck));
    }
    double wider = (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / QUARTILES / sigma;
    return sigma > 0 && wider > 2 * (1 + 3 * chance)
        ? Optional.of(new Change(newMedian, sigmas, wider, false))
        : Optional.empty();
  }
}
