package dev.waferscreen.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumericsTest {
  @ParameterizedTest
  @CsvSource({"20%, 615, 123", "5%, 10713, 536", "7%, 100, 7", "0.1%, 3, 1", "2, 900, 2"})
  void sharesRoundUpInDecimalArithmetic(String size, long population, long drawn) {
    assertThat(SampleSize.parse(Setting.TRAIN_GOOD, size).of(population)).isEqualTo(drawn);
  }

  @Property(seed = "1", tries = 300)
  void roundsAsDecimalArithmeticDoes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 15) int digits) {
    Random random = new Random(seed);
    for (int i = 0; i < 100; i++) {
      // Every other value is a tie in decimal notation, or as near to one as a double gets.
      double value =
          (i % 2 == 0 ? random.nextGaussian() : random.nextInt(2000) * 5.0)
              / Math.pow(10, random.nextInt(-6, 12));

      assertThat(Rounding.significant(value, digits))
          .isEqualTo(
              new BigDecimal(value)
                  .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                  .doubleValue());
    }
  }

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

  @Test
  void aMissingValueIsNeverAHit() {
    Cic outside = new Cic("t", 1, 2, false, 1, 0, 0);

    assertThat(
            DoubleStream.of(0, 1, 2, Double.NaN, Double.POSITIVE_INFINITY)
                .mapToObj(outside.first()::holds))
        .containsExactly(true, false, true, false, false);
  }

  @Test
  void robustSigmaIsTheIqrOverOnePointThreeFive() {
    assertThat(DriftScaling.robust(new double[] {1, 2, 3, 4, 100}))
        .isEqualTo(new DriftScaling.Norm(3, 2 / 1.35));
    assertThat(DriftScaling.robust(new double[] {1, 2, 2, 2, 100}).spread()).isNaN();
  }

  @Test
  void keysSortAsPeopleCount() {
    assertThat(Stream.of("W10", "-1", "W2", "10", "-3", "2").sorted(KeyText.ORDER))
        .containsExactly("-3", "-1", "2", "10", "W2", "W10");
  }

  @Test
  void aPercentageIsNeverRoundedToPerfection() {
    assertThat(Numbers.percent(0.99996)).isEqualTo("99.9960%");
    assertThat(Numbers.dppm(0.01)).isEqualTo("1");
  }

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
