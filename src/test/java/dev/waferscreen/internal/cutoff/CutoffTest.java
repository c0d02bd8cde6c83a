package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.die.Label;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CutoffTest {
  /** Good dies score 0, 0, 0, 1 and 4, and defective ones 1, 4, 4 and 9. */
  private static ScoreTable scores() {
    ScoreTable scores = new ScoreTable();
    DoubleStream.of(0, 0, 0, 1, 4).forEach(score -> scores.add(score, Label.GOOD, 1));
    DoubleStream.of(1, 4, 4, 9).forEach(score -> scores.add(score, Label.DEFECTIVE, 1));
    return scores;
  }

  @ParameterizedTest
  @CsvSource({"477, 2, 10175, 15, 0.982", "740, 0, 31347, 36, 0.976", "657, 13, 9301, 25, 0.970"})
  void givesThePapersPrintedKappas(long tp, long fp, long tn, long fn, double kappa) {
    assertThat(new Confusion(tp, fp, tn, fn).kappa()).isCloseTo(kappa, within(0.0005));
  }

  @Test
  void leavesUndefinedRatiosUndefined() {
    assertThat(new Confusion(0, 0, 5, 0).kappa()).isNaN();
    assertThat(new Confusion(0, 0, 5, 0).tpRate()).isNaN();
    assertThat(new Confusion(3, 0, 5, 0).tpPerFp()).isInfinite();
  }

  @ParameterizedTest
  @CsvSource({
    "kappa, 1",
    "accuracy, 3",
    "naive, 1.75",
    "midpoint, 2.75",
    "fixed:2.5, 2.5",
    "cost:10:1, 1",
    "cost:1:10, 7",
    "budget:20%, 3",
    "budget:0%, 7"
  })
  void choosesTheCutoffOfEachObjective(String objective, double cutoff) {
    assertThat(Objective.parse(objective).whole(Objective.parse(objective).cutoff(scores())))
        .isEqualTo(cutoff);
  }

  @Test
  void flagsNothingWhereThatIsAsGoodAsAnything() {
    ScoreTable scores = new ScoreTable();
    scores.add(2, Label.GOOD, 9);
    scores.add(2, Label.DEFECTIVE, 1);

    assertThat(Objective.KAPPA.cutoff(scores)).isEqualTo(ScoreTable.FLAG_NOTHING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "fixed:x", "cost:1", "cost:0:1", "budget:100%", "kappa:1"})
  void refusesAnUnsoundObjective(String text) {
    assertThatThrownBy(() -> Objective.parse(text))
        .hasMessageStartingWith("Cannot use --objective '" + text + "'");
  }

  @Test
  void intervalsCoverTheTruthAboutNineteenTimesInTwenty() {
    Random random = new Random(1);
    int covered = 0;
    for (int lot = 0; lot < 200; lot++) {
      long tp = random.doubles(30).filter(draw -> draw < 0.8).count();
      ConfidenceIntervals.Range caught =
          ConfidenceIntervals.of(new Confusion(tp, 10, 990, 30 - tp), List.of()).caught();
      covered += caught.low() <= 0.8 && 0.8 <= caught.high() ? 1 : 0;
    }

    assertThat(covered).isBetween(182, 198);
  }

  @Test
  void intervalsWidenWhereWafersDiffer() {
    Confusion all = new Confusion(300, 0, 6000, 300);
    List<Confusion> uneven =
        IntStream.range(0, 6)
            .mapToObj(i -> new Confusion(i % 2 * 100L, 0, 1000, 100 - i % 2 * 100L))
            .toList();

    assertThat(ConfidenceIntervals.of(all, List.of()).caught().low()).isGreaterThan(0.45);
    assertThat(ConfidenceIntervals.of(all, uneven).caught().low()).isLessThan(0.2);
  }

  @Test
  void poolingManyWafersKeepsTheWidthOfTheInterval() {
    Random random = new Random(1);
    List<Confusion> wafers =
        random
            .ints(40_000, 0, 2)
            .mapToObj(caught -> new Confusion(10L * caught, 0, 100, 10L - 10L * caught))
            .toList();

    ConfidenceIntervals.Range caught =
        ConfidenceIntervals.of(wafers.stream().reduce(Confusion.EMPTY, Confusion::plus), wafers)
            .caught();

    // A wafer is a coin, so the standard error is 0.5 / sqrt(40,000), and the width 3.92 of it.
    assertThat(caught.high() - caught.low()).isBetween(0.0088, 0.0108);
  }

  @Test
  void tellsChanceFromSkill() {
    assertThat(ConfidenceIntervals.of(new Confusion(2, 20, 420, 30), List.of()).includesChance())
        .isTrue();
    assertThat(ConfidenceIntervals.of(new Confusion(20, 20, 420, 12), List.of()).includesChance())
        .isFalse();
  }
}
