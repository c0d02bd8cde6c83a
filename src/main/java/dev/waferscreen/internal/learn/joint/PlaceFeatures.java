package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.GoodRange;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.StandardizedTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a model may read of a die's neighbours, and of its fixed place on the wafer. */
record PlaceFeatures(List<PlaceTest> neighbourhood, Fixed fixed) implements Serializable {
  static final PlaceFeatures NONE = new PlaceFeatures(List.of(), Fixed.NONE);

  static final String RADIUS = "[squared distance from centre]";

  private static final List<PlaceTest> COORDINATES =
      List.of(new PlaceTest(PlaceTest.Kind.X, ""), new PlaceTest(PlaceTest.Kind.Y, ""));

  /** The features of a fixed place. Each has more ways than the last to overfit one wafer. */
  enum Fixed {
    NONE,
    RADIUS,
    /** The coordinates, and the radius too. */
    COORDINATES
  }

  /** The columns that must be added to the dies, with any coordinates first. */
  List<PlaceTest> tests() {
    return fixed == Fixed.NONE
        ? neighbourhood
        : Stream.concat(COORDINATES.stream(), neighbourhood.stream()).toList();
  }

  List<String> names() {
    return tests().stream().map(PlaceTest::name).toList();
  }

  /** The columns that a condition may read. */
  List<String> offered() {
    Stream<String> tests =
        (fixed == Fixed.COORDINATES ? tests() : neighbourhood).stream().map(PlaceTest::name);
    return Stream.concat(tests, fixed == Fixed.NONE ? Stream.empty() : Stream.of(RADIUS)).toList();
  }

  /**
   * The squared distance from the centre, which is 1 at the edge of the training wafers. It is a
   * combined test of x and y, so a die can be scored alone.
   *
   * @param edges the bins of the {@link #tests}
   */
  Optional<CombinedTest> radius(List<BinEdges> edges) {
    List<StandardizedTest> axes = new ArrayList<>();
    List<SquaredTerm> terms = new ArrayList<>();
    for (int i = 0; i < COORDINATES.size(); i++) {
      if (fixed == Fixed.NONE || !edges.get(i).goodRange().isKnown()) {
        return Optional.empty();
      }
      GoodRange range = edges.get(i).goodRange();
      double half = (range.above().good() + range.below().good()) / 2;
      terms.add(
          new SquaredTerm(
              new int[] {i}, 0, List.of(new SquaredTerm.Square(1, 0, new double[] {1}))));
      axes.add(
          new StandardizedTest(
              COORDINATES.get(i).name(), range.median() - range.below().good() + half, half));
    }
    return Optional.of(new SumOfSquares(RADIUS, axes, terms));
  }

  static JointColumn radiusColumn() {
    double[] even = IntStream.rangeClosed(0, 100).mapToDouble(percent -> percent / 100.0).toArray();
    return new JointColumn(RADIUS, new BinEdges(even, new double[0]), 0, false);
  }
}
