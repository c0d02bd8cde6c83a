package dev.waferscreen.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SortingTest {
  @Property(seed = "1", tries = 60)
  void bucketsSortAsComparisonsDo(@ForAll long seed) {
    Random random = new Random(seed);
    double[] odd = {Double.NaN, Double.POSITIVE_INFINITY, -0.0, 1e300, -Double.MAX_VALUE, 3};
    double rare = Math.pow(random.nextDouble(), 4);
    double step = random.nextBoolean() ? 1e-9 : 1;
    double[] values =
        DoubleStream.generate(
                () ->
                    random.nextDouble() < rare
                        ? odd[random.nextInt(odd.length)]
                        : step * Math.rint(random.nextGaussian() / step))
            .limit(random.nextInt(900))
            .toArray();

    assertThat(Sorting.finite(values, IntStream.range(0, values.length).toArray()))
        .containsExactly(
            DoubleStream.of(values)
                .filter(Double::isFinite)
                .map(value -> value + 0.0)
                .sorted()
                .toArray());
  }
}
