package dev.waferscreen.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MomentsTest {
  @Property(seed = "1", tries = 100)
  void momentsAreExactInAnyOrderAndDivision(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 100) int decades) {
    Random random = new Random(seed);
    double[] values =
        random
            .doubles(200)
            .map(v -> (v - 0.3) * Math.pow(10, random.nextInt(-decades, decades + 1)))
            .map(v -> random.nextBoolean() && decades < 30 ? (float) v : v)
            .toArray();
    BigDecimal sum =
        DoubleStream.of(values).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal mean = sum.divide(BigDecimal.valueOf(200));
    BigDecimal variance =
        DoubleStream.of(values)
            .mapToObj(v -> new BigDecimal(v).subtract(mean).pow(2))
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .divide(BigDecimal.valueOf(200));
    int cut = random.nextInt(200);
    Moments moments = new Moments();
    Moments others = new Moments();

    moments.add(values, IntStream.range(cut, 200).toArray());
    others.add(values, IntStream.range(0, cut).toArray());
    others.add(new double[] {Double.NaN, Double.NEGATIVE_INFINITY}, new int[] {0, 1});
    moments.merge(others);

    assertThat(moments.count()).isEqualTo(200);
    assertThat(moments.mean()).isEqualTo(mean.doubleValue());
    assertThat(moments.sd(0)).isEqualTo(variance.sqrt(MathContext.DECIMAL128).doubleValue());
  }
}
