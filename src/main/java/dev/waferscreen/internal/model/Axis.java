package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A test in units of its spread. Values far out count as {@link #CLIP}, so that none drowns the
 * rest.
 */
public record Axis(String test, double center, double scale) implements Serializable {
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

  public double unscaled(double scaled) {
    return center + scaled * scale;
  }

  static double[] scaled(List<Axis> axes, double[] values) {
    double[] scaled = new double[axes.size()];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = axes.get(i).scaled(values[i]);
    }
    return scaled;
  }

  /** By axis and die, from a block in which each test has its place. */
  static double[][] scaled(List<Axis> axes, Block block, Map<String, Integer> places) {
    return axes.stream()
        .map(
            axis ->
                axis.scaled(
                    block.values(Objects.requireNonNull(places.get(axis.test))), block.size()))
        .toArray(double[][]::new);
  }

  private double[] scaled(double[] values, int dies) {
    double[] scaled = new double[dies];
    for (int die = 0; die < dies; die++) {
      scaled[die] = scaled(values[die]);
    }
    return scaled;
  }

  static List<String> tests(List<Axis> axes) {
    return axes.stream().map(Axis::test).toList();
  }
}
