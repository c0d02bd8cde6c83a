package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.boost.Envelope;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.testing.BinnedDies;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GuardsTest {
  /** Each of 40 defective dies is far out in one of the first so many tests, in turn. */
  private static Scorer learn(int mechanisms, WeightedMethod settings) {
    BinnedDies lot =
        BinnedDies.of(
            540,
            30,
            (die, values, random) -> {
              values[die % mechanisms] += die < 40 ? 20 : 0;
              return die < 40;
            });
    return WeightedSearch.learn(lot.dies(), lot.tests(), Folds.COUNT, settings, Objective.KAPPA)
        .whole();
  }

  private static double score(Scorer scorer, String test, double value) {
    return scorer.score(
        scorer.tests().stream().mapToDouble(one -> one.equals(test) ? value : 0).toArray());
  }

  @Test
  void whereEachDefectIsNewEveryTestIsGuardedOnBothSides() {
    Scorer model = learn(28, WeightedMethod.DEFAULT);

    assertThat(score(model, "t29", -20)).isEqualTo(100);
    assertThat(score(model, "t29", 2)).isZero();
    assertThat(Scorecard.guards(model))
        .singleElement()
        .extracting(guard -> guard.rule().everyTest(), Scorecard.Guard::tests)
        .containsExactly(true, 30);
  }

  @Test
  void whereOneTestShowsAllTheModelStaysSmall() {
    assertThat(learn(1, WeightedMethod.DEFAULT).tests()).containsExactly("t0");
  }

  @Test
  void guardsKeepWithinTheCaps() {
    assertThat(learn(28, new WeightedMethod(20, 1000, null, null)).cics())
        .hasSizeLessThanOrEqualTo(20);
    assertThat(learn(28, new WeightedMethod(null, 10, null, null)).tests())
        .hasSizeLessThanOrEqualTo(10);
  }

  @Test
  void aTrainingDieIsJudgedByTheOthers() {
    double[] good =
        DoubleStream.concat(IntStream.rangeClosed(-10, 10).asDoubleStream(), DoubleStream.of(41))
            .toArray();
    Envelope envelope = Envelope.of(good, new double[] {-45, -23});

    // The median is 1, and good dies reach 11 below it and 40 above, or 9 without the farthest.
    assertThat(envelope.level(41, Label.UNKNOWN, false)).isZero();
    assertThat(envelope.level(41, Label.GOOD, false)).isEqualTo(5);
    assertThat(envelope.level(-45, Label.DEFECTIVE, false)).isEqualTo(5);
    assertThat(envelope.level(-45, Label.DEFECTIVE, true)).isEqualTo(4);
    assertThat(envelope.level(200, Label.UNKNOWN, true)).isZero();
  }

  @Test
  void aSettingIsNotGuardedUnlessADefectShowsInIt() {
    double[] good = DoubleStream.generate(() -> 1).limit(50).toArray();

    assertThat(Envelope.of(good, new double[] {1, 1}).isKnown()).isFalse();
    assertThat(Envelope.of(good, new double[] {1, 2}).isKnown()).isTrue();
  }
}
