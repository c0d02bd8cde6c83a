package dev.waferscreen.internal.report.picture;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiePredictorTest {
  /** The Cic is active from 34 nA up. Wafer 2 has a cutoff of its own, which no die reaches. */
  private final DiePredictor predictor =
      new DiePredictor(new Scorer(List.of(ScoredLot.LEAK)), Map.of(key(2), 10.0), ScoredLot.CUTOFF);

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # wafer, subset, label, leak, outcome
          1, HOLDOUT,       1, 40e-9, CAUGHT
          1, HOLDOUT,       1, 10e-9, ESCAPE
          1, HOLDOUT,       0, 40e-9, OVERKILL
          1, HOLDOUT,       0, 10e-9, GOOD
          1, UNLABELLED,   -1, 40e-9, FLAGGED
          1, UNLABELLED,   -1, 10e-9, PASSED
          1, NOT_MEASURED,  0,   NaN, NOT_MEASURED
          2, TUNE,          0, 40e-9, GOOD
          """)
  void aDieIsJudgedByItsLabelAndItsWafersCutoff(
      int wafer, Subset subset, int label, double leak, DieOutcome outcome) {
    ArrayBlock die = new ArrayBlock().onWafer(key(wafer)).die(subset, label, leak);

    assertThat(predictor.outcomes(die, predictor.scores(die))).containsExactly(outcome);
  }
}
