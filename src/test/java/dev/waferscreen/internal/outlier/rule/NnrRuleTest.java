package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.assertAgree;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.passing;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.patSigmas;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.percentile;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.scoresInSigmas;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.squaredDistance;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NnrRuleTest {
  @Property(seed = "1", tries = 4)
  void aNeighbourResidualIsPatOnTheValueLessItsNeighbours(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 1, 0.4);
    double[] values = wafer.values[0];
    Arrays.setAll(values, die -> values[die] + 0.2 * (die % 24));
    double[] residuals = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int die = i;
      double[] near =
          IntStream.range(0, values.length)
              .filter(
                  other ->
                      other != die
                          && wafer.failed[other] == 0
                          && !Double.isNaN(values[other])
                          && squaredDistance(die, other) <= 25)
              .boxed()
              .sorted(Comparator.comparingInt(other -> squaredDistance(die, other)))
              .limit(8)
              .mapToDouble(other -> values[other])
              .toArray();
      residuals[die] = values[die] - percentile(near, 50);
    }
    DoubleUnaryOperator pat = patSigmas(passing(wafer, residuals, die -> true), false);

    assertAgree(scoresInSigmas(wafer, Rule.NNR), wafer, die -> pat.applyAsDouble(residuals[die]));
  }

  @Test
  void flagsADieThatIsUsualOnTheWaferButNotAmongItsNeighbours() {
    // The test rises from 0 in the first column to 87 in the last. Die 63 is in the fourth.
    SquareWafer wafer =
        new SquareWafer(30, 1, new Random(1)).change(0, (die, noise) -> 3 * (die % 30) + noise);
    wafer.values[0][63] = 50;

    Screening screening = Screening.of(Screening.budget("1%", Rule.PAT, Rule.NNR), wafer);

    assertThat(screening.reasons()).containsOnlyKeys(63);
    assertThat(screening.reasons().get(63))
        .matches("nnr: t0 is [\\d.]+ off its neighbours, above its limit of [\\d.]+");
  }
}
