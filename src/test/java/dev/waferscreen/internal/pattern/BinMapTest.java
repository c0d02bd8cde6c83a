package dev.waferscreen.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.RoundWafer;
import org.junit.jupiter.api.Test;

class BinMapTest {
  @Test
  void aMissingDieWithinTheWaferMakesNoEdge() {
    BinMap holed = RoundWafer.random(5, 0, 1).only(die -> die.x() != 1 || die.y() != 0).binMap();

    assertThat(holed.edgeDistances())
        .isEqualTo(RoundWafer.random(5, 0, 1).binMap().edgeDistances());
  }

  @Test
  void theDistanceFromTheEdgeGrowsByTwoForEachDie() {
    BinMap map = RoundWafer.random(5, 0, 1).binMap();
    int middle = map.width * map.height / 2;

    assertThat(map.edgeDistances()[middle + 5]).isEqualTo(BinMap.EDGE);
    assertThat(map.edgeDistances()[middle + 4]).isEqualTo(BinMap.EDGE + 2);
  }
}
