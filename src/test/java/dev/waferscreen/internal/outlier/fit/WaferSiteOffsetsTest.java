package dev.waferscreen.internal.outlier.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wafers and sites are judged by their own level, and by the spread of their whole lot. */
class WaferSiteOffsetsTest {
  private final Random random = new Random(1);

  private SquareWafer[] lot(int wafers, int side) {
    return Stream.generate(() -> new SquareWafer(side, 30, random))
        .limit(wafers)
        .toArray(SquareWafer[]::new);
  }

  private static Set<Integer> flagged(SquareWafer... lot) {
    return Screening.of(Screening.budget("1%", Rule.PAT), lot).flagged();
  }

  @Test
  void aDieIsJudgedByTheLevelOfItsOwnWafer() {
    SquareWafer[] lot = lot(6, 20);
    IntStream.range(0, 6)
        .forEach(wafer -> lot[wafer].change(0, (die, value) -> value + 10 * wafer));
    lot[2].values[0][7] = 30;

    assertThat(flagged(lot)).containsExactly(Screening.id(3, 7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 6, 50})
  void aWiderWaferHasWiderLimitsAndBlindsNoOther(double wider) {
    SquareWafer[] lot = lot(6, 20);
    lot[0].change(0, (die, value) -> wider * value);
    lot[1].values[0][7] = 8;

    assertThat(flagged(lot)).containsExactly(Screening.id(2, 7));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void wafersOfAFewDiesAreScreenedAgainstTheirLot(int side) {
    SquareWafer[] lot = lot(50, side);
    lot[9].values[0][1] = 14;

    assertThat(flagged(lot)).containsExactly(Screening.id(10, 1));
    assertThat(Screening.of(Screening.sixSigmas(Rule.PAT), lot).flagged())
        .containsExactly(Screening.id(10, 1));
  }

  @Test
  void aLoneDieIsNotHeldToTheLevelOfAnotherWafer() {
    SquareWafer[] lot = ArrayUtils.add(lot(6, 20), new SquareWafer(1, 30, random));
    IntStream.range(0, 6)
        .forEach(wafer -> lot[wafer].change(0, (die, value) -> value + 10 * wafer));
    lot[6].values[0][0] = 1;

    assertThat(flagged(lot)).isEmpty();
  }

  @Test
  void anotherMixOfTheSameModesIsNoShift() {
    SquareWafer[] lot = lot(6, 20);
    IntStream.range(0, 6)
        .forEach(
            wafer -> lot[wafer].change(0, (die, value) -> value + (die % 10 < 2 + wafer ? 30 : 0)));
    lot[0].values[0][9] = 15;

    assertThat(Screening.of(Screening.budget("1%", Rule.PAT), lot).reasons())
        .containsOnlyKeys(9)
        .allSatisfy(
            (die, why) ->
                assertThat(why).startsWith("pat: t0 is 15, in the gap between two modes"));
  }

  @Test
  void aWaferThatLiesNearlyWhollyInTheOtherModeIsNotShifted() {
    SquareWafer[] lot = lot(6, 20);
    IntStream.range(0, 6)
        .forEach(
            wafer ->
                lot[wafer].change(
                    0, (die, value) -> value + (die % 20 < (wafer == 0 ? 19 : 2) ? 30 : 0)));
    lot[0].values[0][9] = 60;

    assertThat(flagged(lot)).containsExactly(9);
  }

  @Test
  void aSiteWithTwoDiesOnEachWaferHasItsLevelFromTheLot() {
    SquareWafer[] lot = lot(25, 8);
    for (SquareWafer wafer : lot) {
      Arrays.setAll(wafer.sites, die -> die % 32);
      wafer.change(0, (die, value) -> value + (die % 32 == 3 ? 12 : 0));
    }
    lot[0].values[0][3] = 0;

    assertThat(flagged(lot)).containsExactly(3);
  }

  @Test
  void aSiteThatIsOffOnOneWaferAloneIsNoOutlier() {
    SquareWafer[] lot = lot(12, 20);
    Stream.of(lot).forEach(wafer -> Arrays.setAll(wafer.sites, die -> die % 8));
    lot[4].change(0, (die, value) -> value + (die % 8 == 3 ? 12 : 0));

    assertThat(flagged(lot)).isEmpty();
  }

  @Test
  void aTestThatOnlyHoldsTheWafersNumberFlagsNothing() {
    SquareWafer[] lot = lot(60, 4);
    IntStream.range(0, 60).forEach(wafer -> lot[wafer].change(0, (die, value) -> 0.1 * wafer));

    assertThat(flagged(lot)).isEmpty();
  }
}
