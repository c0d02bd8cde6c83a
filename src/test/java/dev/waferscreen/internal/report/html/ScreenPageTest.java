package dev.waferscreen.internal.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.report.ScreenedLot;
import org.junit.jupiter.api.Test;

class ScreenPageTest {
  @Test
  void thePageHasTheLimitsAndTheReasonOfTheFlaggedDie() {
    ScreenedLot lot = new ScreenedLot();

    assertThat(ScreenPage.html(lot.findings(), lot.pictures(), WaferLayout.UNKNOWN))
        .contains(
            "<td>18.89 V</td>", "pat: t0 is 40 V, 20.", "1 of 400 screened dies are flagged.");
  }
}
