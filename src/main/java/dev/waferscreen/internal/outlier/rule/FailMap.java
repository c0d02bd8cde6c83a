package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * The tester's verdicts by place, on one wafer or on all wafers of a lot.
 *
 * @param counts by place, the wafers with a verdict there and those that failed
 */
public record FailMap(Map<Place, int[]> counts) implements Serializable {
  /** A die's coordinates. */
  public record Place(double x, double y) implements Serializable {
    public static Place of(double x, double y) {
      return new Place(x + 0.0, y + 0.0);
    }
  }

  /**
   * Takes the x, the y and 1 for a fail of each die in turn. A place with several dies has failed
   * if one has.
   */
  public static FailMap of(Iterable<double[]> pieces) {
    Map<Place, int[]> counts = new HashMap<>();
    for (double[] dies : pieces) {
      for (int at = 0; at < dies.length; at += 3) {
        counts.computeIfAbsent(Place.of(dies[at], dies[at + 1]), unused -> new int[] {1, 0})[1] |=
            (int) dies[at + 2];
      }
    }
    return new FailMap(counts);
  }

  /** For a shuffle: each place's x, y and counts in turn. */
  public double[] packed() {
    return counts.entrySet().stream()
        .flatMapToDouble(
            one ->
                DoubleStream.of(
                    one.getKey().x, one.getKey().y, one.getValue()[0], one.getValue()[1]))
        .toArray();
  }

  public static FailMap unpacked(double[] packed) {
    FailMap map = new FailMap(new HashMap<>());
    map.add(packed);
    return map;
  }

  /** Stacks another map on this one. */
  public void add(double[] packed) {
    for (int at = 0; at < packed.length; at += 4) {
      int[] count =
          counts.computeIfAbsent(new Place(packed[at], packed[at + 1]), unused -> new int[2]);
      count[0] += (int) packed[at + 2];
      count[1] += (int) packed[at + 3];
    }
  }

  double failing() {
    return (double) counts.values().stream().mapToLong(count -> count[1]).sum()
        / Math.max(1, counts.values().stream().mapToLong(count -> count[0]).sum());
  }
}
