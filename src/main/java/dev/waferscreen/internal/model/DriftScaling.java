package dev.waferscreen.internal.model;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.stream.DoubleStream;

/** Scaling of each test within its wafer or lot, so that a shift of the whole moves no score. */
public record DriftScaling(DieKey.Scope within, By by) implements Serializable {
  public static final DriftScaling NONE = new DriftScaling(DieKey.Scope.NONE, By.MEDIAN);

  /** The mean with the standard deviation, or the median with IQR / 1.35. */
  public enum By {
    MEAN,
    MEDIAN
  }

  /** A scaled value is {@code (value - center) / spread}. A spread of NaN makes it missing. */
  public record Norm(double center, double spread) {}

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
    double median = Sorting.quantile(sorted, 0.5);
    double iqr = Sorting.quantile(sorted, 0.75) - Sorting.quantile(sorted, 0.25);
    if (by == By.MEDIAN && iqr > 0) {
      return new Norm(median, iqr / RobustSigma.IQR_SIGMAS);
    }
    if (sorted[0] == sorted[sorted.length - 1]) {
      return new Norm(sorted[0], 1);
    }
    double mean = DoubleStream.of(sorted).sum() / sorted.length;
    double sd =
        Math.sqrt(DoubleStream.of(sorted).map(v -> (v - mean) * (v - mean)).sum() / sorted.length);
    return new Norm(by == By.MEAN ? mean : median, sd);
  }

  /** What the limits of a model with this scaling mean. */
  public String meaning() {
    return "sigmas from the "
        + (by == By.MEAN ? "mean" : "median")
        + " of the die's own "
        + Names.word(within);
  }
}
