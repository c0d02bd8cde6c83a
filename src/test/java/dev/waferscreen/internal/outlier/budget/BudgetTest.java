package dev.waferscreen.internal.outlier.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a budget is shared among tests and rules. */
class BudgetTest {
  private static final OutlierSettings SETTINGS =
      Screening.budget("1%", Rule.PAT, Rule.NNR, Rule.DISTANCE, Rule.ICS);

  /** The dies that are 9 sigmas high in the first test. */
  private static final List<Integer> PLANTED =
      IntStream.range(0, 14).map(die -> 170 * die + 1).boxed().toList();

  private final Random random = new Random(1);

  /** Of 3,600 dies, so that the budget is 36. */
  private SquareWafer planted(int tests) {
    return new SquareWafer(60, tests, random)
        .change(0, (die, value) -> PLANTED.contains(die) ? 9 + value / 10 : value);
  }

  @ParameterizedTest
  @CsvSource({"60, 30", "30, 300", "40, 2"})
  void aCleanLotLosesFarLessThanItsBudget(int side, int tests) {
    assertThat(Screening.of(SETTINGS, new SquareWafer(side, tests, random)).flagged())
        .hasSizeLessThanOrEqualTo(side * side / 500);
  }

  @Test
  void aTestWithALongTailDoesNotCrowdOutAnother() {
    SquareWafer wafer = planted(4).change(1, (die, value) -> die % 50 == 0 ? 1000 * value : value);

    assertThat(Screening.of(SETTINGS, wafer).flagged()).containsAll(PLANTED).hasSizeBetween(30, 36);
  }

  @Test
  void manyTestsThatSuspectTheSameDiesDoNotCrowdOutAnother() {
    SquareWafer wafer = planted(30);
    IntStream.range(1, 30)
        .forEach(test -> wafer.change(test, (die, value) -> die % 120 == 0 ? 15 + value : value));

    assertThat(Screening.of(Screening.budget("1%", Rule.PAT), wafer).flagged())
        .containsAll(PLANTED);
  }

  @ParameterizedTest
  @CsvSource({"25, 30", "25, 60", "9.91e37, 30", "9.91e37, 60", "-999, 300"})
  void aGroupOfEqualValuesDoesNotCrowdOutAnotherTest(double shared, int dies) {
    SquareWafer wafer =
        planted(4).change(1, (die, value) -> die % 10 == 0 && die < 10 * dies ? shared : value);

    assertThat(Screening.of(SETTINGS, wafer).flagged())
        .containsAll(PLANTED)
        .hasSizeLessThanOrEqualTo(36);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-20, 15, 50})
  void aGroupOfEqualValuesDoesNotCrowdOutTheOutliersOfItsOwnTest(double shared) {
    SquareWafer wafer = planted(4).change(0, (die, value) -> die % 60 == 0 ? shared : value);

    assertThat(Screening.of(Screening.budget("1%", Rule.PAT), wafer).flagged())
        .containsAll(PLANTED);
  }

  @Test
  void aCodeDoesNotBlindItsOwnTest() {
    SquareWafer wafer = planted(2).change(0, (die, value) -> die % 10 == 0 ? 9.91e37 : value);

    assertThat(Screening.of(SETTINGS, wafer).flagged()).containsAll(PLANTED);
  }

  @Test
  void aDieWithACodeIsFlaggedWhereThereIsRoom() {
    SquareWafer wafer = planted(2).change(1, (die, value) -> die == 0 ? 9.91e37 : value);

    assertThat(Screening.of(SETTINGS, wafer).reasons())
        .containsEntry(0, "pat: t1 is 9.91e+37, an instrument's code");
  }

  @Test
  void diesWithEqualScoresFillABudgetThatHasNoRoomForAll() {
    SquareWafer wafer = new SquareWafer(20, 10, random);
    IntStream.range(0, 10).forEach(test -> wafer.values[test][test] = 9.91e37);

    assertThat(Screening.of(SETTINGS, wafer).flagged()).hasSize(4);
  }

  @Property(seed = "1", tries = 10)
  void withManySuspectsEachBudgetIsNearlyFilledButNeverExceeded(@ForAll long seed) {
    Random noise = new Random(seed);
    SquareWafer wafer = new SquareWafer(noise.nextInt(15, 40), 12, noise);
    IntStream.range(0, 12)
        .forEach(
            test -> wafer.change(test, (die, value) -> value * (noise.nextInt(70) == 0 ? 50 : 1)));

    FlagCounts outcome = Screening.of(SETTINGS, wafer).outcome();

    for (LimitPolicy policy : SETTINGS.policies()) {
      double allowed = policy.budget() * wafer.failed.length;
      assertThat((double) outcome.flagged(policy)).isBetween(allowed - 3, allowed);
    }
  }

  @Test
  void aDieScoresOneOrMoreIfAndOnlyIfItIsFlagged() {
    GroupFlags groupFlags =
        Screening.of(
                SETTINGS,
                planted(4).change(1, (die, value) -> die % 50 == 0 ? 1000 * value : value))
            .group()
            .groupFlags();
    double[] scores = groupFlags.relativeScores();
    int[] rules = groupFlags.ruleBits();

    assertThat(IntStream.range(0, rules.length))
        .allMatch(die -> (scores[die] >= 1) == (rules[die] != 0));
  }

  @Test
  void theOneOutlierIsFoundAmongMoreTestsThanDies() {
    SquareWafer wafer = new SquareWafer(12, 400, random);
    Arrays.fill(wafer.values[0], 1);
    Arrays.fill(wafer.values[1], Double.NaN);
    wafer.values[200][5] = 15;

    assertThat(Screening.of(SETTINGS, wafer).flagged()).containsExactly(5);
  }
}
