package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.ScoredLot;
import java.util.List;
import org.junit.jupiter.api.Test;

class CicTextTest {
  private final ScoredLot lot = new ScoredLot().heldOut(1, USUAL);

  @Test
  void inspectShowsTheModelsSizeAndThenItsLimitsInRealUnits() {
    assertThat(CicText.inspected(lot.model()))
        .startsWith("Method paper: 1 Cic on 1 test, overall cutoff 5.")
        .contains("leak >= 34 nA");
  }

  @Test
  void aCicWithSeveralConditionsIsShownWithItsPoints() {
    Condition low = new Condition("vdd", Double.NEGATIVE_INFINITY, 0.9, true);
    FittedModel model = lot.model(new Cic(List.of(ScoredLot.LEAK.first(), low), 7, 4, 0));

    assertThat(CicText.inspected(model)).contains("+7 where (leak >= 34 nA) and (vdd < 900 mV)");
  }

  @Test
  void theScorecardSaysWhichTestCanFlagADieAlone() {
    FittedModel model = lot.model(ScoredLot.LEAK, new Cic("vdd", 1, 2, true, 4, 1, 1));

    assertThat(CicText.scorecard(model).rows())
        .extracting(row -> row.get(0), row -> row.get(2), row -> row.get(3))
        .containsExactly(tuple("leak", "9", "yes"), tuple("vdd", "4", ""));
  }
}
