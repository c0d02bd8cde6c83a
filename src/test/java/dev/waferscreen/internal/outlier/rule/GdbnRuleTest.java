package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.assertAgree;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.scoresInSigmas;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.squaredDistance;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GdbnRuleTest {

  @Test
  void flagsADieWhoseNeighboursAllFailed() {
    // On 30 x 30 dies, these eight surround die 93.
    SquareWafer wafer = new SquareWafer(30, 1, new Random(1));
    IntStream.of(62, 63, 64, 92, 94, 122, 123, 124).forEach(die -> wafer.failed[die] = 1);

    assertThat(Screening.of(Screening.budget("1%", Rule.GDBN), wafer).reasons())
        .containsOnlyKeys(93)
        .hasEntrySatisfying(
            93, why -> assertThat(why).matches("gdbn: 100[.0]*% of its neighbours failed"));
  }

  @Test
  void flagsNothingAroundALoneFail() {
    SquareWafer wafer = new SquareWafer(30, 1, new Random(1));
    wafer.failed[93] = 1;

    assertThat(Screening.of(Screening.budget("1%", Rule.GDBN), wafer).reasons()).isEmpty();
  }

  @Property(seed = "1", tries = 4)
  void theShareWeighsEachNeighbourByOneOverItsSquaredDistance(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 1, 0.5);

    assertAgree(scoresInSigmas(wafer, Rule.GDBN), wafer, die -> literalShare(wafer, die));
  }

  private static double literalShare(SquareWafer wafer, int die) {
    int[] ring =
        IntStream.range(0, 24 * 24)
            .filter(other -> other != die && squaredDistance(die, other) <= 2)
            .toArray();
    return IntStream.of(ring)
            .mapToDouble(other -> wafer.failed[other] / squaredDistance(die, other))
            .sum()
        / IntStream.of(ring).mapToDouble(other -> 1.0 / squaredDistance(die, other)).sum();
  }
}
