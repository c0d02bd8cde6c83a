package dev.waferscreen.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.RoundWafer;
import org.junit.jupiter.api.Test;

class UnitDiscTest {
  @Test
  void aSquareCountsTheDiesWithinItsReach() {
    UnitDisc disc = new UnitDisc(RoundWafer.of(5, 0, 1, (x, y) -> y == 0).binMap());
    int middle = disc.edgeDistance.length / 2;

    assertThat(disc.square(middle, 1)).isEqualTo(new FailCount(3, 9));
    assertThat(disc.square(middle + 5, 1)).isEqualTo(new FailCount(2, 6));
    assertThat(disc.square(middle + 5, 100)).isEqualTo(new FailCount(11, 97));
  }
}
