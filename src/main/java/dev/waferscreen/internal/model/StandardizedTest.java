package dev.waferscreen.internal.model;

import java.io.Serializable;

/**
 * A test as a z-score: (value - center) / scale. It is clipped at plus or minus {@link #CLIP}, so
 * that one wild value cannot drown the other tests of a combination.
 */
public record StandardizedTest(String test, double center, double scale) implements Serializable {
  public static final double CLIP = 10;

  public double lowest() {
    return center - CLIP * scale;
  }

  public double highest() {
    return center + CLIP * scale;
  }

  /** NaN for a missing value. */
  public double scaled(double value) {
    return Double.isFinite(value)
        ? ((value > highest() ? highest() : value < lowest() ? lowest() : value) - center) / scale
        : Double.NaN;
  }

  double[] scaled(double[] values, int dies) {
    double[] scaled = new double[dies];
    for (int die = 0; die < dies; die++) {
      scaled[die] = scaled(values[die]);
    }
    return scaled;
  }
}
