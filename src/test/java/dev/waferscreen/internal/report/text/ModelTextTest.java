package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.data.ModelFindings;
import org.junit.jupiter.api.Test;

class ModelTextTest {
  private final ModelFindings perfectInTuning =
      new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL).findings();
  private final ModelFindings halfMeasured =
      new ScoredLot().unlabelled(1, 5, 45).notMeasured(1, 50).findings();

  @Test
  void theVerdictIsOfTheHoldout() {
    assertThat(ModelText.verdict(perfectInTuning))
        .isEqualTo(
            "On the holdout, the model catches 8 of 10 defective dies and scraps 2 of 90 good"
                + " ones.");
  }

  @Test
  void theFiguresOfTheTuningDiesAreCalledBestCase() {
    assertThat(ModelText.bestCase(perfectInTuning))
        .isEqualTo(
            "Best-case, on the dies that tuned it: 10 caught, 0 escapes, 0 overkill, kappa 1.000.");
  }

  @Test
  void withoutAHoldoutTheVerdictIsCalledBestCase() {
    assertThat(ModelText.verdict(new ScoredLot().tuned(1, USUAL).findings()))
        .startsWith("Best-case, on the dies that tuned it,");
  }

  @Test
  void withoutDefectiveDiesTheCatchIsUnknown() {
    assertThat(ModelText.verdict(new ScoredLot().heldOut(1, new Confusion(0, 1, 99, 0)).findings()))
        .endsWith("what it catches is unknown.");
  }

  @Test
  void withoutGoodDiesTheOverkillIsUnknown() {
    assertThat(ModelText.verdict(new ScoredLot().heldOut(1, new Confusion(7, 0, 0, 3)).findings()))
        .endsWith("what it scraps is unknown.");
  }

  @Test
  void theFlaggedShareOfALotWithoutLabelsIsOfItsMeasuredDies() {
    assertThat(ModelText.verdict(halfMeasured))
        .startsWith("Flagged 5 of 50 measured dies (10.0%).");
  }

  @Test
  void theSizeOfALotSaysHowManyDiesWereNotMeasured() {
    assertThat(ModelText.sizes(halfMeasured))
        .startsWith("100 dies (50 not measured), 2 tests, 1 wafer. Method");
  }
}
