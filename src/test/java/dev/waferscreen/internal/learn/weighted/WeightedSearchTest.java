package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.testing.BinnedDies;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Which size of model the left-out dies choose, and how its limits read. */
class WeightedSearchTest {
  private static Scorer learn(int dies, int tests, Objective objective, BinnedDies.Defect defect) {
    BinnedDies lot = BinnedDies.of(dies, tests, defect);
    return WeightedSearch.learn(
            lot.dies(), lot.tests(), Folds.COUNT, WeightedMethod.DEFAULT, objective)
        .whole();
  }

  /** A tester with two limits, and a gap around each. */
  private static boolean failsALimit(int die, double[] values, Random random) {
    values[0] = die % 30 == 0 ? random.nextDouble(3.01, 3.2) : random.nextDouble(0, 2.98);
    values[1] = die % 30 == 1 ? random.nextDouble(0.22, 0.249) : random.nextDouble(0.252, 1);
    return die % 30 < 2;
  }

  @Test
  void findsATestersLimitsAsRoundNumbersThatEachFlagADie() {
    assertThat(learn(3000, 8, Objective.KAPPA, WeightedSearchTest::failsALimit).cics())
        .extracting(Cic::describe, Cic::points, Cic::nPos, Cic::nNeg)
        .containsExactlyInAnyOrder(
            tuple("t0 >= 3", 100, 100L, 0L), tuple("t1 < 0.25", 100, 100L, 0L));
  }

  @Test
  void aListThatScrapsMoreThanTheBudgetAllowsIsNoWinner() {
    Scorer model =
        learn(
            1000,
            2,
            Objective.parse("budget:0.1%"),
            (die, values, random) -> values[0] + 0.3 * random.nextGaussian() > 1);
    assertThat(model.cics()).hasSizeGreaterThan(2);
  }

  @Test
  void whereSignsAddUpThePointsStayFew() {
    Scorer model =
        learn(
            800,
            6,
            Objective.KAPPA,
            (die, values, random) -> DoubleStream.of(values).sum() + random.nextGaussian() > 2);

    assertThat(model.cics()).hasSizeBetween(12, 40);
    assertThat(model.tests()).hasSize(6);
  }

  @Test
  void whereNoiseLeavesLittleToLearnFewPointsEarnTheirPrice() {
    Scorer model =
        learn(
            8000,
            6,
            Objective.parse("midpoint"),
            (die, values, random) -> values[0] + values[1] + 2 * random.nextGaussian() > 2);

    assertThat(model.cics()).hasSizeBetween(4, 14);
    assertThat(model.tests()).containsExactlyInAnyOrder("t0", "t1");
  }

  @Test
  void whereEachOfManyTestsHasItsOwnDefectNoneIsGivenUp() {
    Scorer model =
        learn(
            4000,
            41,
            Objective.KAPPA,
            (die, values, random) -> {
              Arrays.setAll(values, test -> die == test ? 50 : random.nextDouble());
              values[die / 10 % 41] += die % 10 == 9 ? 1.5 : 0;
              return die % 10 == 9;
            });

    assertThat(model.tests()).hasSize(41);
  }

  @Test
  void manyDefectsOfOneKindDoNotPriceOutARareKind() {
    Scorer model =
        learn(
            60_000,
            2,
            Objective.parse("midpoint"),
            (die, values, random) -> {
              boolean rare = die < 8;
              values[0] = rare ? -2 : values[0];
              values[1] = rare ? 1.02 : random.nextDouble();
              return rare || values[0] + 0.7 * random.nextGaussian() > 0.5;
            });

    assertThat(model.tests()).contains("t1");
  }

  @Test
  void noRangeIsNarrowerThanTheResolutionOfItsTest() {
    Scorer model =
        learn(
            2000,
            2,
            Objective.KAPPA,
            (die, values, random) -> {
              values[0] = 0.01 * (die % 20 == 0 ? 7 : Math.rint(60 * values[0]));
              return die % 20 == 0;
            });

    Condition spike = model.cics().get(0).first();
    assertThat(spike.low()).isGreaterThan(0.06);
    assertThat(spike.high()).isLessThanOrEqualTo(0.08);
    assertThat(spike.high() - spike.low()).isGreaterThan(0.00999);
    assertThat(spike.holds(0.07)).isTrue();
  }
}
