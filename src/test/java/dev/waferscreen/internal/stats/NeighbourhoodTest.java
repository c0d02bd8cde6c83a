package dev.waferscreen.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.junit.jupiter.api.Test;

class NeighbourhoodTest {
  /** Some of 12 x 12 dies, with random values of which a random share is missing. */
  private record Wafer(int[] columns, int[] rows, double[] values, Neighbourhood near) {
    static Wafer random(long seed) {
      Random random = new Random(seed);
      int[] cells =
          IntStream.range(0, 144)
              .filter(cell -> cell < 12 || cell % 12 == 0 || random.nextInt(4) > 0)
              .toArray();
      double pitch = random.nextBoolean() ? 1 : 2500;
      double missing = random.nextDouble();
      int[] columns = IntStream.of(cells).map(cell -> cell % 12).toArray();
      int[] rows = IntStream.of(cells).map(cell -> cell / 12).toArray();
      return new Wafer(
          columns,
          rows,
          IntStream.of(cells)
              .mapToDouble(cell -> random.nextDouble() < missing ? Double.NaN : random.nextInt(9))
              .toArray(),
          new Neighbourhood(
              IntStream.of(columns).mapToDouble(column -> pitch * (column - 5)).toArray(),
              IntStream.of(rows).mapToDouble(row -> pitch * row).toArray()));
    }

    int squaredDistance(int die, int other) {
      return (int)
          (Math.pow(columns[die] - columns[other], 2) + Math.pow(rows[die] - rows[other], 2));
    }

    /** The other dies with a value and at most this squared distance, the nearest first. */
    List<Integer> around(int die, int most) {
      return IntStream.range(0, values.length)
          .filter(other -> other != die && !Double.isNaN(values[other]))
          .filter(other -> squaredDistance(die, other) <= most)
          .boxed()
          .sorted(Comparator.comparingInt(other -> squaredDistance(die, other)))
          .toList();
    }
  }

  @Property(seed = "1", tries = 30)
  void aMedianIsThatOfTheEightNearestDiesWithinFive(@ForAll long seed) {
    Wafer wafer = Wafer.random(seed);

    for (int die = 0; die < wafer.values.length; die++) {
      double[] eight =
          wafer.around(die, 25).stream().limit(8).mapToDouble(i -> wafer.values[i]).toArray();
      assertThat(Double.valueOf(wafer.near.medians(wafer.values)[die]))
          .isEqualTo(Double.valueOf(eight.length < 3 ? Double.NaN : new Median().evaluate(eight)));
    }
  }

  @Property(seed = "1", tries = 30)
  void aShareWeighsTheFiveByFiveSquareByDistance(@ForAll long seed) {
    Wafer wafer = Wafer.random(seed);
    double[] shares = wafer.near.shares(wafer.values, 2);

    for (int die = 0; die < shares.length; die++) {
      // The corners of the square have a squared distance of 8.
      List<Integer> square = wafer.around(die, 8);
      double sum = 0;
      double weights = 0;
      for (int other : square) {
        sum += wafer.values[other] / wafer.squaredDistance(die, other);
        weights += 1.0 / wafer.squaredDistance(die, other);
      }
      assertThat(shares[die])
          .isCloseTo(square.size() < 3 ? Double.NaN : sum / weights, within(1e-9));
    }
  }

  @Test
  void aDieWithoutAPlaceNeitherHasNeighboursNorIsOne() {
    Neighbourhood near =
        new Neighbourhood(new double[] {4, 5, 6, 7, Double.NaN}, new double[] {1, 1, 1, 1, 1});

    assertThat(near.medians(new double[] {1, 2, 3, 4, 100}))
        .containsExactly(new double[] {3, 3, 2, 2, Double.NaN}, within(0.0));
  }
}
