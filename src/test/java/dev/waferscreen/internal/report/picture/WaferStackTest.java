package dev.waferscreen.internal.report.picture;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.testing.ArrayBlock;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WaferStackTest {
  private final WaferStack stack = new WaferStack(ScoredLot.PREDICTOR);

  @BeforeEach
  void addTwoWafers() {

    stack.add(
        new ArrayBlock()
            .onWafer(key(1))
            .die(Subset.HOLDOUT, Label.GOOD, 0)
            .die(Subset.UNLABELLED, Label.UNKNOWN, 0)
            .die(Subset.NOT_MEASURED, Label.GOOD, Double.NaN)
            .onWafer(key(2))
            .die(Subset.TUNE, Label.GOOD, 0));
  }

  @Test
  void allWafersOfASmallLotAreDrawn() {
    assertThat(stack.drawn(new BatchesApart(Set.of(), Set.of()))).containsExactly(key(1), key(2));
  }

  @Test
  void aWaferIsHeldOutIfAllItsLabelledAndMeasuredDiesAre() {
    assertThat(stack.isHeldOut(key(1))).isTrue();
    assertThat(stack.isHeldOut(key(2))).isFalse();
  }
}
