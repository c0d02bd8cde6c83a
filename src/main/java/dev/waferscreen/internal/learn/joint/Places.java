package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.Envelope;
import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a model may read of where a die lies.
 *
 * @param around the numbers that come from a die's neighbours
 */
record Places(List<PlaceTest> around, Fixed fixed) implements Serializable {
  static final Places NONE = new Places(List.of(), Fixed.NONE);

  static final String RADIUS = "[squared distance from centre]";

  private static final List<PlaceTest> COORDINATES =
      List.of(new PlaceTest(PlaceTest.Kind.X, ""), new PlaceTest(PlaceTest.Kind.Y, ""));

  /**
   * What is the same on every wafer. Each has more ways than the last to learn one wafer by heart.
   */
  enum Fixed {
    NONE,
    RADIUS,
    /** The radius too. */
    COORDINATES
  }

  /** What the dies must be given, with any coordinates first. */
  List<PlaceTest> tests() {
    return fixed == Fixed.NONE
        ? around
        : Stream.concat(COORDINATES.stream(), around.stream()).toList();
  }

  List<String> names() {
    return tests().stream().map(PlaceTest::name).toList();
  }

  /** The columns that a condition may read. */
  List<String> offered() {
    Stream<String> tests =
        (fixed == Fixed.COORDINATES ? tests() : around).stream().map(PlaceTest::name);
    return Stream.concat(tests, fixed == Fixed.NONE ? Stream.empty() : Stream.of(RADIUS)).toList();
  }

  /**
   * It is 1 at the edge of the training wafers, and needs no other die to work out.
   *
   * @param edges of the {@link #tests}
   */
  Optional<CombinedTest> radius(List<BinEdges> edges) {
    List<Axis> axes = new ArrayList<>();
    List<SquaredTerm> terms = new ArrayList<>();
    for (int i = 0; i < COORDINATES.size(); i++) {
      if (fixed == Fixed.NONE || !edges.get(i).envelope().isKnown()) {
        return Optional.empty();
      }
      Envelope reach = edges.get(i).envelope();
      double half = (reach.above().good() + reach.below().good()) / 2;
      terms.add(
          new SquaredTerm(
              new int[] {i}, 0, List.of(new SquaredTerm.Square(1, 0, new double[] {1}))));
      axes.add(
          new Axis(COORDINATES.get(i).name(), reach.middle() - reach.below().good() + half, half));
    }
    return Optional.of(new SumOfSquares(RADIUS, axes, terms));
  }

  static JointColumn radiusColumn() {
    double[] even = IntStream.rangeClosed(0, 100).mapToDouble(step -> step / 100.0).toArray();
    return new JointColumn(RADIUS, new BinEdges(even, new double[0]), 0, false);
  }
}
