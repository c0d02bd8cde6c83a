package dev.waferscreen.internal.report.data;

import static dev.waferscreen.internal.report.ScoredLot.fourUsualWafers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KappaBandsTest {
  @Test
  void countsTheWafersInThePapersBands() {
    Confusion perfect = new Confusion(10, 0, 90, 0);
    Confusion likeChance = new Confusion(1, 9, 81, 9);
    Evaluation lot = fourUsualWafers().tuned(5, perfect).tuned(6, likeChance).evaluation();

    assertThat(KappaBands.of(lot, Evaluation.Batch::tuned))
        .contains(
            new KappaBands(
                1,
                0,
                Map.of(
                    "1", 1L, "0.9 to 1", 0L, "0.8 to 0.9", 0L, "0.7 to 0.8", 4L, "below 0.7", 1L)));
  }
}
