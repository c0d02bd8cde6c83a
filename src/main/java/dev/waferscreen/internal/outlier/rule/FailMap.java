package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tester's verdicts on one wafer, or on all wafers of a lot stacked on each other. The arrays
 * have an entry for each place, sorted by y and then x.
 *
 * @param wafers how many wafers have a verdict at the place
 * @param fails how many of them failed there
 */
public record FailMap(double[] x, double[] y, int[] wafers, int[] fails) implements Serializable {
  private record Place(double x, double y, int wafers, int fails) {}

  /** Adding zero makes -0.0 the same place as 0.0. */
  private static final Comparator<Place> ORDER =
      Comparator.<Place>comparingDouble(place -> place.y + 0.0)
          .thenComparingDouble(place -> place.x + 0.0);

  public static final FailMap EMPTY =
      new FailMap(new double[0], new double[0], new int[0], new int[0]);

  public static FailMap of(WholeWafer wafer) {
    return of(
        wafer.attribute(Attribute.X),
        wafer.attribute(Attribute.Y),
        wafer.attribute(Attribute.FAILED));
  }

  /**
   * Takes 1 for a fail, 0 for a pass and NaN for no verdict. A place with several dies has failed
   * if one has.
   */
  static FailMap of(double[] x, double[] y, double[] failed) {
    return merged(
        IntStream.range(0, x.length)
            .filter(die -> Double.isFinite(x[die] + y[die] + failed[die]))
            .mapToObj(die -> new Place(x[die], y[die], 1, (int) failed[die])),
        Math::max);
  }

  /** Sorts the places, and combines the counts of those that are the same. */
  private static FailMap merged(Stream<Place> given, IntBinaryOperator combine) {
    List<Place> places = new ArrayList<>();
    for (Place place : given.sorted(ORDER).toList()) {
      if (places.isEmpty() || ORDER.compare(places.get(places.size() - 1), place) < 0) {
        places.add(place);
      } else {
        Place same = places.remove(places.size() - 1);
        int wafers = combine.applyAsInt(place.wafers, same.wafers);
        int fails = combine.applyAsInt(place.fails, same.fails);
        places.add(new Place(place.x, place.y, wafers, fails));
      }
    }
    return new FailMap(
        places.stream().mapToDouble(Place::x).toArray(),
        places.stream().mapToDouble(Place::y).toArray(),
        places.stream().mapToInt(Place::wafers).toArray(),
        places.stream().mapToInt(Place::fails).toArray());
  }

  /** Both maps stacked on each other. */
  public FailMap plus(FailMap other) {
    return merged(Stream.concat(places(), other.places()), Integer::sum);
  }

  private Stream<Place> places() {
    return IntStream.range(0, x.length).mapToObj(i -> new Place(x[i], y[i], wafers[i], fails[i]));
  }

  /** A place's index in the arrays, or -1 if no die there has a verdict. */
  int indexOf(double atX, double atY) {
    int low = 0;
    int high = x.length;
    while (low < high) {
      int i = (low + high) >>> 1;
      if (y[i] == atY && x[i] == atX) {
        return i;
      } else if (y[i] < atY || (y[i] == atY && x[i] < atX)) {
        low = i + 1;
      } else {
        high = i;
      }
    }
    return -1;
  }

  double failShare() {
    return IntStream.of(fails).asDoubleStream().sum() / IntStream.of(wafers).asDoubleStream().sum();
  }
}
