package dev.waferscreen.testing;

import dev.waferscreen.internal.pattern.BinMap;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A simulated bin map, whose middle is at 0, 0. */
public record RoundWafer(List<Die> dies) {
  public record Die(double x, double y, boolean failed) {
    public Die at(double otherX, double otherY) {
      return new Die(otherX, otherY, failed);
    }
  }

  /** Where dies fail, on a wafer of radius 1. */
  public interface Shape {
    boolean has(double x, double y);
  }

  /** The dies of a shape fail, and so does a share of the others. */
  public static RoundWafer of(int radius, double share, long seed, Shape shape) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Die> dies = new ArrayList<>();
    double edge = radius + 0.5;
    for (int y = -radius; y <= radius; y++) {
      for (int x = -radius; x <= radius; x++) {
        if (Math.hypot(x, y) < edge) {
          dies.add(new Die(x, y, random.nextDouble() < share || shape.has(x / edge, y / edge)));
        }
      }
    }
    return new RoundWafer(dies);
  }

  public static RoundWafer random(int radius, double share, long seed) {
    return of(radius, share, seed, (x, y) -> false);
  }

  /** A plain example of a pattern. */
  public static RoundWafer with(WaferPattern pattern, int radius) {
    Shape shape =
        switch (pattern) {
          case NONE, RANDOM, NEAR_FULL -> (x, y) -> false;
          case CENTER -> (x, y) -> Math.hypot(x, y) < 0.25;
          case DONUT -> (x, y) -> Math.abs(Math.hypot(x, y) - 0.45) < 0.13;
          case EDGE_LOC -> (x, y) -> Math.hypot(x - 0.75, y - 0.75) < 0.35;
          case EDGE_RING -> (x, y) -> Math.hypot(x, y) > 0.92;
          case LOC -> (x, y) -> Math.hypot(x + 0.45, y - 0.2) < 0.2;
          case SCRATCH -> (x, y) -> Math.abs(x) < 0.5 && Math.abs(y - 0.6 * x - 0.3) < 0.5 / radius;
        };
    double share =
        pattern == WaferPattern.RANDOM ? 0.5 : pattern == WaferPattern.NEAR_FULL ? 0.9 : 0.04;
    return of(radius, share, 1, shape);
  }

  public RoundWafer map(UnaryOperator<Die> change) {
    return new RoundWafer(dies.stream().map(change).toList());
  }

  public RoundWafer only(Predicate<Die> probed) {
    return new RoundWafer(dies.stream().filter(probed).toList());
  }

  private double[] x() {
    return dies.stream().mapToDouble(Die::x).toArray();
  }

  private double[] y() {
    return dies.stream().mapToDouble(Die::y).toArray();
  }

  public BinMap binMap() {
    return BinMap.of(x(), y(), die -> dies.get(die).failed);
  }

  public NamedPattern pattern() {
    return NamedPattern.of(x(), y(), die -> dies.get(die).failed);
  }

  /** Rows of CSV: the lot, the wafer, x, y and the hard bin. */
  public List<String> rows(String lot, int wafer) {
    return dies.stream()
        .map(
            die ->
                "%s,%s,%s,%s,%s"
                    .formatted(lot, wafer, (int) die.x, (int) die.y, die.failed ? 7 : 1))
        .toList();
  }
}
