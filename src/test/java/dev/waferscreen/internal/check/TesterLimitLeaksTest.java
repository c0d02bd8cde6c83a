package dev.waferscreen.internal.check;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TesterLimitLeaksTest {
  private static final TestDefinition LEAK = new TestDefinition("leak", "A", 0, 0.1);
  private static final Cic HIGH_LEAK =
      new Cic("leak", 0.09, Double.POSITIVE_INFINITY, true, 1, 10, 0);

  private static List<Warning> warningsIfDefectsRead(double value) {
    TesterLimitLeaks leaks =
        new TesterLimitLeaks(List.of(HIGH_LEAK), List.of(LEAK), Set.of(Subset.TRAIN));
    leaks.add(new ArrayBlock().alike(Subset.TRAIN, defective(10), good(0), value));
    Warnings warnings = new Warnings();
    leaks.warn(warnings);
    return warnings.list();
  }

  @Test
  void aCicThatHitsOnlyDiesBeyondTheLimitIsALeak() {
    assertThat(warningsIfDefectsRead(0.2))
        .extracting(Warning::kind)
        .containsExactly(Warning.Kind.LEAK);
  }

  @Test
  void aFloatOnTheLimitPassesThoughItIsAHairAboveIt() {
    assertThat(warningsIfDefectsRead(0.1f)).isEmpty();
  }
}
