package dev.waferscreen.internal.outlier.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.die.KeyText;
import java.util.List;
import org.junit.jupiter.api.Test;

class YieldExcursionsTest {
  /** Wafer 3 fails many dies in bin 5, wafer 7 some in bin 9, and site 2 has nearly all fails. */
  private static YieldExcursions holds() {
    WaferYields yields = new WaferYields();
    for (int wafer = 1; wafer <= 10; wafer++) {
      String key = KeyText.of(List.of("L", "" + wafer));
      yields.add(key, true, "1", "1", true, 450);
      yields.add(key, true, "2", "1", true, wafer == 3 ? 300 : 450);
      yields.add(key, true, "2", "5", false, wafer == 3 ? 230 : wafer == 7 ? 60 : 75 + wafer);
      yields.add(key, true, "1", "9", false, wafer == 7 ? 25 : wafer % 3);
    }

    return YieldExcursions.of(yields, new WaferYields());
  }

  @Test
  void aWaferIsNamedByItsYieldOrByABin() {

    assertThat(holds().wafers())
        .extracting(one -> KeyText.shown(one.name()), WaferYields.Apart::bin)
        .containsExactly(tuple("L / 3", ""), tuple("L / 3", "5"), tuple("L / 7", "9"));
  }

  @Test
  void aSiteIsNamedByItsFails() {
    assertThat(holds().sites()).extracting(WaferYields.Apart::name).containsExactly("2");
  }
}
