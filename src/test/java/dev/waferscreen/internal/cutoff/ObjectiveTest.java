package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectiveTest {
  /** Good dies score 0, 0, 0, 1 and 4, and defective ones 1, 4, 4 and 9. */
  private static ScoreTable scores() {
    ScoreTable scores = new ScoreTable();
    DoubleStream.of(0, 0, 0, 1, 4).forEach(score -> scores.add(score, Label.GOOD, 1));
    DoubleStream.of(1, 4, 4, 9).forEach(score -> scores.add(score, Label.DEFECTIVE, 1));
    return scores;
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
    Objective parsed = Objective.parse(objective);
    assertThat(parsed.rounded(parsed.cutoff(scores()), /* wholeScores= */ true)).isEqualTo(cutoff);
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
}
