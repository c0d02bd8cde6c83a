package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.report.ScreenedLot;
import org.junit.jupiter.api.Test;

class ScreenTextTest {
  private final ScreenedLot lot = new ScreenedLot();

  @Test
  void aSkippedRuleIsNamedWithTheReason() {
    assertThat(ScreenText.skipped(lot.findings())).isEqualTo("Skipped stack: no lot has 3 wafers.");
  }

  @Test
  void aWaferAndASiteThatStandApartAreSetAgainstTheirPeers() {
    WaferYields reference = new WaferYields();
    for (int wafer = 1; wafer <= 4; wafer++) {
      reference.add(key(wafer), true, "", "1", true, 380);
      reference.add(key(wafer), true, "", "5", false, 20);
    }
    // Site 0 passes all its 200 dies, and site 1 puts half of its 200 into bin 5.
    WaferYields yields = new WaferYields();
    yields.add(key(1), true, "0", "1", true, 200);
    yields.add(key(1), true, "1", "1", true, 100);
    yields.add(key(1), true, "1", "5", false, 100);

    assertThat(ScreenText.apart(lot.findings(YieldExcursions.of(yields, reference)), 5))
        .containsExactly(
            "Wafer L / 1 stands apart. Quarantine: yield 75.0% against 95.0%; bin 5 has 25.0%"
                + " against 5.0%.",
            "Site 1 fails 50.0% of its dies, against 0% on the others.");
  }
}
