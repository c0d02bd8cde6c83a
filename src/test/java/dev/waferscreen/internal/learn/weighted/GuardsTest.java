package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.testing.BinnedDies;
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
        scorer.tests().stream().mapToDouble(input -> input.equals(test) ? value : 0).toArray());
  }

  private static final Scorer EACH_DEFECT_NEW = learn(28, WeightedMethod.DEFAULT);

  @Test
  void whereEachDefectIsNewATestAndSideWithoutAnyIsGuardedToo() {
    assertThat(score(EACH_DEFECT_NEW, "t29", -20)).isEqualTo(100);
    assertThat(score(EACH_DEFECT_NEW, "t29", 2)).isZero();
  }

  @Test
  void whereEachDefectIsNewOneGuardWatchesEveryTest() {
    assertThat(Scorecard.guards(EACH_DEFECT_NEW))
        .singleElement()
        .extracting(guard -> guard.rule().everyTest(), Scorecard.Guard::tests)
        .containsExactly(true, 30);
  }

  @Test
  void whereOneTestShowsAllTheModelStaysSmall() {
    assertThat(learn(1, WeightedMethod.DEFAULT).tests()).containsExactly("t0");
  }

  @Test
  void guardsKeepWithinMaxCics() {
    assertThat(learn(28, new WeightedMethod(20, 1000, null, null)).cics())
        .hasSizeLessThanOrEqualTo(20);
  }

  @Test
  void guardsKeepWithinMaxTests() {
    assertThat(learn(28, new WeightedMethod(null, 10, null, null)).tests())
        .hasSizeLessThanOrEqualTo(10);
  }
}
