package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What an instrument logs in one test where it has no reading, such as 9.91e37 for an overflow or
 * -999 at a clamp. A code is evidence about its die, but it belongs in no statistic. {@link
 * Extremes} recognizes them.
 *
 * @param low the highest code below the readings; any value up to it is a code
 * @param high the lowest code above them; any value from it up is a code
 * @param found the codes that some die has, in rising order
 */
public record InstrumentCodes(double low, double high, List<Double> found) implements Serializable {
  /** No measurement is this large in any unit, and the usual overflow codes are larger. */
  static final double OVERFLOW = 1e30;

  /** The codes of a test in which none was seen. An overflow is a code even there. */
  public static final InstrumentCodes NONE = new InstrumentCodes(-OVERFLOW, OVERFLOW, List.of());

  /** The codes among some samples of one test. */
  public static InstrumentCodes in(double[]... samples) {
    Extremes extremes = new Extremes();
    for (double[] sample : samples) {
      extremes.add(sample);
    }
    return extremes.codes();
  }

  public boolean any() {
    return !found.isEmpty();
  }

  /** NaN and infinity are missing values, and no codes. */
  public boolean has(double value) {
    return (value <= low || value >= high) && Double.isFinite(value);
  }

  /** The value, or NaN for a code. */
  public double reading(double value) {
    return has(value) ? Double.NaN : value;
  }

  /** The readings alone, in their order. */
  public double[] without(double[] values) {
    return any() ? DoubleStream.of(values).filter(value -> !has(value)).toArray() : values;
  }

  /** The values with each code missing. */
  public double[] masked(double[] values) {
    if (!any()) {
      return values;
    }
    double[] readings = new double[values.length];
    Arrays.setAll(readings, die -> reading(values[die]));
    return readings;
  }
}
