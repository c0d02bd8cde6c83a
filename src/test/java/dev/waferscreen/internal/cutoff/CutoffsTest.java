package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected choices are worked by hand from the two confusion tables. */
class CutoffsTest {
  private static final Confusion STRONG = new Confusion(90, 10, 990, 10);
  private static final Confusion WEAK = new Confusion(50, 10, 990, 50);

  private static Cutoffs tuned(String objective, TunedOn tunedOn, Confusion outcome) {
    ScoreTable scores = new ScoreTable();
    scores.add(new ScoreTable.Count(1, outcome.tp(), outcome.fp()));
    scores.add(new ScoreTable.Count(0, outcome.fn(), outcome.tn()));
    return new Cutoffs(
        new TuneSettings(Objective.parse(objective), Batching.NONE, 1, Pooling.AUTO),
        tunedOn,
        1,
        scores,
        scores,
        List.of(),
        null);
  }

  private static boolean beats(String objective, Confusion first, Confusion second) {
    return tuned(objective, TunedOn.TUNE, first).beats(tuned(objective, TunedOn.FOLDS, second));
  }

  @ParameterizedTest
  @ValueSource(strings = {"kappa", "accuracy", "cost:10:1", "budget:1%", "fixed:1"})
  void onlyABetterModelBeatsAnother(String objective) {
    assertThat(beats(objective, STRONG, WEAK)).isTrue();
    assertThat(beats(objective, WEAK, STRONG)).isFalse();
    assertThat(beats(objective, STRONG, STRONG)).isFalse();
  }

  @Test
  void theObjectiveDecidesBetweenEscapesAndOverkill() {
    Confusion eager = new Confusion(95, 100, 900, 5);

    // The costs are 150 against 510, and then 1,005 against 150.
    assertThat(beats("cost:10:1", eager, WEAK)).isTrue();
    assertThat(beats("cost:1:10", eager, WEAK)).isFalse();
  }

  @Test
  void comparesInTheSecondsMixOfClasses() {
    // The first has a kappa of 0.8 on its own even mix, but 0.57 on the second's, which has 0.61.
    assertThat(beats("kappa", new Confusion(90, 10, 90, 10), new Confusion(50, 8, 992, 50)))
        .isFalse();
    // The first has ten times the dies and so more errors, but half the rate of escapes.
    assertThat(beats("cost:1:1", new Confusion(950, 100, 9900, 50), STRONG)).isTrue();
  }

  @Test
  void aBudgetThatWasMetIsStillMetInTheOtherMix() {
    // The first loses exactly 0.5%, which is 499.5 hundredths of a die among 999 good dies.
    assertThat(beats("budget:0.5%", new Confusion(90, 5, 995, 10), new Confusion(50, 0, 999, 50)))
        .isTrue();
  }

  @Test
  void aModelTunedOnItsTrainingDiesBeatsOnlyItsLike() {
    Cutoffs flattered = tuned("kappa", TunedOn.TRAINING, STRONG);
    Cutoffs honest = tuned("kappa", TunedOn.FOLDS, WEAK);

    assertThat(flattered.beats(honest)).isFalse();
    assertThat(honest.beats(flattered)).isTrue();
    assertThat(flattered.beats(tuned("kappa", TunedOn.TRAINING, WEAK))).isTrue();
  }
}
