package dev.waferscreen.internal.check;

import static dev.waferscreen.internal.report.ScoredLot.fourUsualWafers;
import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BatchesApartTest {
  @Test
  void aWaferWithSixTimesTheUsualFlagsStandsApartByItsFlags() {
    BatchesApart apart = fourUsualWafers().tuned(5, new Confusion(8, 50, 40, 2)).findings().apart();

    assertThat(apart).isEqualTo(new BatchesApart(Set.of(), Set.of(key(5))));
  }

  @Test
  void aWaferWithSixTimesTheUsualDefectsStandsApartByItsYield() {
    BatchesApart apart =
        fourUsualWafers().tuned(5, new Confusion(10, 0, 40, 50)).findings().apart();

    assertThat(apart).isEqualTo(new BatchesApart(Set.of(key(5)), Set.of()));
  }

  @Test
  void oneDefectInThreeDiesMayBeChance() {
    BatchesApart apart = fourUsualWafers().tuned(5, new Confusion(1, 0, 2, 0)).findings().apart();

    assertThat(apart).isEqualTo(new BatchesApart(Set.of(), Set.of()));
  }
}
