package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Where a test's values lie: their median, and the range of the middle 70%, which is about one
 * sigma to either side. It assumes no shape, so it holds for coarse tests and for several modes.
 *
 * @param dies how many values it was taken from
 */
public record TestLevel(double low, double median, double high, int dies) implements Serializable {
  private static final double TAIL = 0.15;

  /** Fewer values show no level. */
  private static final int FEWEST = 20;

  /** The width of that range on a normal distribution, in sigmas. */
  private static final double SIGMAS = 2.073;

  /** The width of the quartiles' range likewise. */
  private static final double QUARTILES = 1.349;

  /**
   * How other values differ.
   *
   * @param median theirs
   * @param sigmas how far that is from the earlier one; infinite where that had no spread
   * @param wider how many times the earlier spread they have, where that is the change; else 0
   */
  public record Change(double median, double sigmas, double wider) implements Serializable {
    public double size() {
      return Math.max(Math.abs(sigmas), wider);
    }
  }

  /** From values in rising order. */
  public static Optional<TestLevel> of(double[] sorted) {
    if (sorted.length < FEWEST) {
      return Optional.empty();
    }
    double median = at(sorted, 0.5);
    // A test too coarse to show a spread may be a step off without having moved.
    double step =
        at(sorted, TAIL) < at(sorted, 1 - TAIL)
            ? 0
            : DoubleStream.of(sorted)
                .filter(value -> value != median)
                .map(value -> Math.abs(value - median))
                .min()
                .orElse(0);
    return Optional.of(
        new TestLevel(at(sorted, TAIL) - step, median, at(sorted, 1 - TAIL) + step, sorted.length));
  }

  private static double at(double[] sorted, double share) {
    return sorted[(int) (share * sorted.length)];
  }

  /**
   * Whether the median of other values has left the range, or their spread has doubled, by more
   * than chance would bring about.
   */
  public Optional<Change> change(double[] sorted) {
    if (sorted.length < FEWEST) {
      return Optional.empty();
    }
    double chance = Math.sqrt(1.0 / dies + 1.0 / sorted.length);
    double sigma = (high - low) / SIGMAS;
    double theirs = at(sorted, 0.5);
    // A value that was a float is not quite the same number as a text.
    double margin = Math.max(chance * (high - low), Math.abs(median) * 0x1p-22);
    double sigmas = theirs == median ? 0 : (theirs - median) / sigma;
    if (theirs < low - margin || theirs > high + margin) {
      return Optional.of(new Change(theirs, sigmas, 0));
    }
    double wider = (at(sorted, 0.75) - at(sorted, 0.25)) / QUARTILES / sigma;
    return sigma > 0 && wider > 2 * (1 + 3 * chance)
        ? Optional.of(new Change(theirs, sigmas, wider))
        : Optional.empty();
  }
}
