package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.testing.RoundWafer;
import dev.waferscreen.testing.RoundWafer.Die;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterRuleTest {
  private static final double THRESHOLD = LimitPolicy.of(0.01).threshold(Rule.CLUSTER, 0.5);

  private static List<Die> suspects(RoundWafer wafer) {
    FailsAround around = new FailsAround(wafer.binMap());
    return IntStream.range(0, wafer.dies().size())
        .filter(
            die ->
                !wafer.dies().get(die).failed()
                    && ClusterRule.rate(around, die).score() >= THRESHOLD)
        .mapToObj(wafer.dies()::get)
        .toList();
  }

  /** On 30 x 30 dies, ten in a row fail, from 10, 15 to 19, 15. */
  private static SquareWafer scratched() {
    SquareWafer wafer = new SquareWafer(30, 1, new Random(1));
    IntStream.range(10, 20).forEach(x -> wafer.failed[15 * 30 + x] = 1);
    return wafer;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.003, 0.02, 0.08, 0.2, 0.28, 0.4, 0.7})
  void failsAtRandomMakeFewSuspects(double share) {
    List<RoundWafer> wafers =
        IntStream.range(0, 40).mapToObj(seed -> RoundWafer.random(20, share, seed)).toList();
    double passing =
        wafers.stream()
            .flatMap(wafer -> wafer.dies().stream())
            .filter(die -> !die.failed())
            .count();

    assertThat(wafers.stream().mapToInt(wafer -> suspects(wafer).size()).sum() / passing)
        .isLessThan(0.002);
  }

  @Test
  void aLoneFailOnANearlyPerfectWaferMakesNoSuspects() {
    assertThat(suspects(RoundWafer.of(50, 0, 1, (x, y) -> y == 0 && (x == 0 || x > 0.98))))
        .isEmpty();
  }

  @Test
  void flagsEveryDieThatTouchesAScratch() {
    List<Integer> touching =
        IntStream.rangeClosed(14, 16)
            .flatMap(y -> IntStream.rangeClosed(9, 20).map(x -> y * 30 + x))
            .filter(die -> scratched().failed[die] == 0)
            .boxed()
            .toList();

    Screening cluster = Screening.of(Screening.budget("5%", Rule.CLUSTER), scratched());

    assertThat(cluster.flagged()).containsAll(touching).hasSizeLessThan(touching.size() + 5);
  }

  @Test
  void theReasonNamesTheSizeOfTheCluster() {
    Screening cluster = Screening.of(Screening.budget("5%", Rule.CLUSTER), scratched());

    assertThat(cluster.reasons().get(14 * 30 + 15))
        .isEqualTo("cluster: it touches a cluster of 10 failed dies");
  }

  @Test
  void gdbnMissesTheSameScratch() {
    assertThat(Screening.of(Screening.budget("5%", Rule.GDBN), scratched()).flagged()).isEmpty();
  }

  @Test
  void aBudgetOfOneDieGoesToTheGapInAScratch() {
    SquareWafer wafer = scratched();
    wafer.failed[15 * 30 + 14] = 0;

    assertThat(Screening.of(Screening.budget("0.2%", Rule.CLUSTER), wafer).flagged())
        .containsExactly(15 * 30 + 14);
  }

  @Test
  void aFixedLimitFlagsFromTheBadShare() {
    SquareWafer wafer = new SquareWafer(30, 1, new Random(1));
    IntStream.range(0, 900)
        .filter(die -> die % 30 < 9 && die < 270 && die != 124)
        .forEach(die -> wafer.failed[die] = 1);

    assertThat(Screening.of(Screening.sixSigmas(Rule.CLUSTER), wafer).reasons())
        .containsOnlyKeys(124)
        .allSatisfy(
            (die, reason) ->
                assertThat(reason)
                    .matches("cluster: about [5-9]\\d% of the dies with such fails.*"));
  }

  @Test
  void suspectsTheSurvivorsOfAnEdgeRing() {
    RoundWafer wafer =
        RoundWafer.with(WaferPattern.EDGE_RING, 20)
            .map(die -> die.x() == 0 ? new Die(0, die.y(), false) : die);

    assertThat(suspects(wafer)).contains(new Die(0, 20, false), new Die(0, -20, false));
  }

  @Test
  void suspectsTheSameDiesOnATurnedWafer() {
    RoundWafer wafer = RoundWafer.with(WaferPattern.SCRATCH, 20);

    assertThat(suspects(wafer.map(die -> die.at(-die.y(), die.x()))))
        .isNotEmpty()
        .isEqualTo(suspects(wafer).stream().map(die -> die.at(-die.y(), die.x())).toList());
  }

  @Test
  void aDieWithoutAnyOtherAroundItIsNotScored() {
    RoundWafer sparse =
        RoundWafer.random(20, 0.1, 1).only(die -> die.y() < 0 || (die.x() == 0 && die.y() == 20));

    assertThat(ClusterRule.rate(new FailsAround(sparse.binMap()), sparse.dies().size() - 1).score())
        .isNaN();
  }
}
