package dev.waferscreen.internal.learn.boost;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BinEdgesTest {
  @Property(seed = "1", tries = 200)
  void aValuesBinIsTheOneWhoseLimitsHoldIt(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 300) int decades) {
    Random random = new Random(seed);
    Supplier<double[]> sample =
        () ->
            DoubleStream.generate(
                    () ->
                        random.nextInt(5) == 0
                            ? random.nextInt(9)
                            : random.nextGaussian()
                                * Math.pow(10, random.nextInt(-decades, decades + 1)))
                .limit(1L << random.nextInt(13))
                .sorted()
                .toArray();
    BinEdges edges = new BinEdges(sample.get(), sample.get());
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(sample.get()),
                IntStream.range(2, edges.bins())
                    .mapToDouble(edges::low)
                    .flatMap(
                        edge ->
                            DoubleStream.of(
                                Math.nextDown(edge),
                                edge,
                                -0.0,
                                Double.MAX_VALUE,
                                -Double.MAX_VALUE)))
            .toArray();

    byte[] bins = edges.binsOf(values, IntStream.range(0, values.length).toArray());

    assertThat(edges.bins()).isLessThanOrEqualTo(BinEdges.BINS);
    assertThat(
            IntStream.range(0, values.length)
                .filter(
                    i -> !(edges.low(bins[i]) <= values[i] && values[i] < edges.low(bins[i] + 1))))
        .isEmpty();
    assertThat(edges.binsOf(new double[] {Double.NaN, Double.POSITIVE_INFINITY}, new int[] {0, 1}))
        .as("the bins of missing values")
        .containsOnly(0);
  }

  private static List<Double> limits(double[] good, double... defective) {
    BinEdges edges = new BinEdges(good, defective);
    return IntStream.range(2, edges.bins()).mapToObj(edges::low).toList();
  }

  @Test
  void wholeNumbersAreCutAtHalves() {
    double[] good =
        IntStream.range(0, 1000).mapToDouble(die -> 31 + Math.floorDiv(die, 100)).toArray();

    assertThat(limits(good, 39, 39, 39)).contains(38.5, 39.5);
  }

  @Test
  void aFineTestFarFromZeroIsNotTakenForFloats() {
    double[] good =
        IntStream.range(0, 1000)
            .mapToDouble(die -> (259_999_955 + Math.floorDiv(die, 10)) / 10.0)
            .toArray();

    assertThat(limits(good, 26_000_005.5, 26_000_006, 26_000_006)).contains(26_000_005.45);
  }
}
