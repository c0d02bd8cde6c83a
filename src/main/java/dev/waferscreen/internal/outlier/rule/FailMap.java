package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * The tester's verdicts by place, on one wafer or on all wafers of a lot.
 *
 * @param counts by place, the wafers with a verdict there and those that failed
 */
public record FailMap(Map<Place, int[]> counts) implements Serializable {
  /** A die's coordinates. */
  public record Place(double x, double y) {
    public static Place of(double x, double y) {
      return new Place(x + 0.0, y + 0.0);
    }

    /** Whole numbers differ only in a double's highest bits, which a hash table hardly sees. */
    @Override
    public int hashCode() {
      return Long.hashCode(
          (Double.hashCode(x) * 0x9e3779b97f4a7c15L + Double.hashCode(y)) * 0x9e3779b97f4a7c15L);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Place place
          && Double.compare(x, place.x) == 0
          && Double.compare(y, place.y) == 0;
    }
  }

  /**
   * Takes the x, the y and 1 for a fail of each die in turn, or NaN for no verdict. A place with
   * several dies has failed if one has.
   */
  public static FailMap of(double[] dies) {
    Map<Place, int[]> counts = new HashMap<>();
    for (int at = 0; at < dies.length; at += 3) {
      if (!Double.isNaN(dies[at + 2])) {
        counts.computeIfAbsent(Place.of(dies[at], dies[at + 1]), unused -> new int[] {1, 0})[1] |=
            (int) dies[at + 2];
      }
    }
    return new FailMap(counts);
  }

  /** A map goes through a shuffle as four arrays, which spares serializing each of its places. */
  private record Packed(double[] x, double[] y, int[] wafers, double[] fails)
      implements Serializable {
    private Object readResolve() {
      Map<Place, int[]> counts = new HashMap<>();
      for (int at = 0; at < x.length; at++) {
        counts.put(new Place(x[at], y[at]), new int[] {wafers[at], (int) fails[at]});
      }
      return new FailMap(counts);
    }
  }

  private Object writeReplace() {
    return new Packed(
        x(), y(), counts.values().stream().mapToInt(count -> count[0]).toArray(), fails());
  }

  /** Stacks another map on this one. */
  public FailMap add(FailMap other) {
    other.counts.forEach(
        (place, more) -> {
          int[] count = counts.computeIfAbsent(place, unused -> new int[2]);
          count[0] += more[0];
          count[1] += more[1];
        });
    return this;
  }

  /** Each place's index in {@link #x}, {@link #y} and {@link #fails}. */
  Map<Place, Integer> order() {
    Map<Place, Integer> order = new HashMap<>();
    counts.keySet().forEach(place -> order.put(place, order.size()));
    return order;
  }

  double[] x() {
    return counts.keySet().stream().mapToDouble(Place::x).toArray();
  }

  double[] y() {
    return counts.keySet().stream().mapToDouble(Place::y).toArray();
  }

  double[] fails() {
    return counts.values().stream().mapToDouble(count -> count[1]).toArray();
  }

  double failing() {
    return (double) counts.values().stream().mapToLong(count -> count[1]).sum()
        / Math.max(1, counts.values().stream().mapToLong(count -> count[0]).sum());
  }
}
