package dev.waferscreen.internal.model;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * Scaling of each test within its wafer or lot, so that a shift of the whole does not move a score.
 *
 * @param within the dies that are scaled together
 */
public record DriftScaling(DieKey.Scope within, By by) implements Serializable {
  public static final DriftScaling NONE = new DriftScaling(DieKey.Scope.NONE, By.MEDIAN);

  /** The mean with the standard deviation, or the median with IQR / 1.35. */
  public enum By {
    MEAN,
    MEDIAN
  }

  /** A scaled value is {@code (value - center) / spread}. A spread of NaN makes it missing. */
  public record Norm(double center, double spread) {}

  /** Finds the norm of at least one value, given in rising order. */
  public interface Rule extends Function<double[], Norm>, Serializable {}

  public static DriftScaling parse(String within, String by) {
    return new DriftScaling(
        Choices.parse(Setting.SCALE_WITHIN, within, DieKey.Scope.class),
        Choices.parse(Setting.SCALE_BY, by, By.class));
  }

  public boolean isNone() {
    return within == DieKey.Scope.NONE;
  }

  /**
   * Overflow codes are left out. If the IQR is 0 the standard deviation stands in, and a constant
   * scales to 0.
   */
  public Norm norm(double[] values) {
    double[] sorted = InstrumentCodes.in(values).without(values);
    if (sorted.length == 0) {
      return new Norm(0, 1);
    }
    Norm robust = robust(sorted);
    if (by == By.MEDIAN && !Double.isNaN(robust.spread)) {
      return robust;
    }
    if (sorted[0] == sorted[sorted.length - 1]) {
      return new Norm(sorted[0], 1);
    }
    double mean = DoubleStream.of(sorted).sum() / sorted.length;
    double sd =
        Math.sqrt(DoubleStream.of(sorted).map(v -> (v - mean) * (v - mean)).sum() / sorted.length);
    return new Norm(by == By.MEAN ? mean : robust.center, sd);
  }

  /** The median and IQR / 1.35, with NaN for an IQR of 0. */
  public static Norm robust(double[] sorted) {
    double range = Sorting.quantile(sorted, 0.75) - Sorting.quantile(sorted, 0.25);
    return new Norm(
        Sorting.quantile(sorted, 0.5), range > 0 ? range / RobustSigma.IQR_SIGMAS : Double.NaN);
  }

  /** What the limits of a model with this scaling mean. */
  public String meaning() {
    return "sigmas from the "
        + (by == By.MEAN ? "mean" : "median")
        + " of the die's own "
        + Names.word(within);
  }
}
