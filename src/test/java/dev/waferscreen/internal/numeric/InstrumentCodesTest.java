package dev.waferscreen.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstrumentCodesTest {
  /** A thousand readings around 20 with a sigma of 1, and then some further values. */
  private static double[] readingsAnd(double... more) {
    Random random = new Random(1);
    return DoubleStream.concat(
            DoubleStream.generate(() -> 20 + random.nextGaussian()).limit(1000),
            DoubleStream.of(more))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {9.91e37, -9.9e37, Float.MAX_VALUE, 1e99, -999, 9999, 99999.9f, 9.99e9, -32768})
  void oneOverflowOrOneTypicalNumberFarOutIsACode(double code) {
    assertThat(InstrumentCodes.in(readingsAnd(code)).found()).containsExactly(code);
  }

  @Test
  void aFarValueIsACodeOnlyIfSeveralDiesShareItExactly() {
    assertThat(InstrumentCodes.in(readingsAnd(500, 500, 500)).found()).containsExactly(500.0);
    assertThat(InstrumentCodes.in(readingsAnd(500, 500.1, 500.2)).found()).isEmpty();
  }

  @Test
  void aSharedValueNearTheReadingsIsNoCode() {
    assertThat(InstrumentCodes.in(readingsAnd(30, 30, 30)).found()).isEmpty();
  }

  @Test
  void aFarValueThatAFifthOfTheDiesShareIsAMode() {
    assertThat(
            InstrumentCodes.in(readingsAnd(DoubleStream.generate(() -> 100).limit(250).toArray()))
                .any())
        .isFalse();
  }

  @Test
  void aClampThatAWholeWaferIsStuckAtIsACode() {
    assertThat(
            InstrumentCodes.in(readingsAnd(DoubleStream.generate(() -> 2500).limit(250).toArray()))
                .found())
        .containsExactly(2500.0);
  }

  @Test
  void aFewRealOutliersDoNotHideACode() {
    assertThat(InstrumentCodes.in(readingsAnd(-999, -999, -999, 200, 700, 1500)).found())
        .containsExactly(-999.0);
  }

  @Test
  void theRareLevelOfAFlagIsNoCode() {
    double[] flag = new double[1000];
    Arrays.fill(flag, 0, 5, 1);

    assertThat(InstrumentCodes.in(flag).any()).isFalse();
  }

  @Test
  void codesAtBothEndsDoNotHideEachOther() {
    double[] values = readingsAnd(-999, 999, 9999, 9.9e37);

    assertThat(InstrumentCodes.in(values).found()).containsExactly(-999.0, 999.0, 9999.0, 9.9e37);
  }

  @Test
  void withoutItsCodesATestHasJustItsReadings() {
    double[] values = readingsAnd(-999, 999, 9999, 9.9e37);

    assertThat(InstrumentCodes.in(values).without(values)).containsExactly(readingsAnd());
  }

  @Test
  void infinityIsMissingAndNoCode() {
    assertThat(InstrumentCodes.in(readingsAnd(Double.POSITIVE_INFINITY, Double.NaN)).any())
        .isFalse();
  }

  @Property(seed = "1", tries = 20)
  void anyDivisionOfTheDiesGivesTheSameCodes(@ForAll long seed) {
    Random random = new Random(seed);
    List<Extremes> shares = Stream.generate(Extremes::new).limit(4).toList();
    DoubleStream.of(readingsAnd(-300, -300, -300, 9.9e37, 9.91e37))
        .forEach(value -> shares.get(random.nextInt(4)).add(value));
    Extremes all = new Extremes();
    shares.forEach(all::merge);

    assertThat(all.codes().found()).containsExactly(-300.0, 9.9e37);
    assertThat(all.diesWith(all.codes())).isEqualTo(5);
  }
}
