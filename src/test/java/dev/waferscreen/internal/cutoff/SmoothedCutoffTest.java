package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SmoothedCutoffTest {
  @Test
  void missesTheTrueCutoffByLessThanOneSweepDoes() {
    Objective accuracy = Objective.parse("accuracy");
    Random random = new Random(1);
    double smoothed = 0;
    double swept = 0;
    for (int lot = 0; lot < 30; lot++) {
      // Equally many dies around -1 and around 1, so the best cutoff is 0.
      ScoreTable scores = new ScoreTable();
      for (int die = 0; die < 100; die++) {
        scores.add(random.nextGaussian() + 2 * (die % 2) - 1, die % 2, 1);
      }
      smoothed += Math.abs(SmoothedCutoff.of(accuracy, scores, Confusion.EMPTY));
      swept += Math.abs(accuracy.cutoff(scores));
    }
    assertThat(smoothed).isLessThan(0.7 * swept);
  }

  @Test
  void doesNotFollowACurveThatTheDiesContradict() {
    // Half of the defects look like good dies, which flattens the curve.
    ScoreTable scores = new ScoreTable();
    scores.add(new ScoreTable.Count(0, 500, 9000));
    scores.add(new ScoreTable.Count(1, 400, 0));
    scores.add(new ScoreTable.Count(2, 0, 30));
    scores.add(new ScoreTable.Count(100, 100, 100));
    assertThat(SmoothedCutoff.of(Objective.KAPPA, scores, Confusion.EMPTY)).isEqualTo(0.5);
  }
}
