package dev.waferscreen.internal.report;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTextTest {
  private static List<String> doubts(ScoredLot lot, Findings.Contender... others) {
    Warnings warnings = new Warnings();
    SummaryText.doubts(lot.findings(others).contenders(), warnings);
    return warnings.list().stream().map(Warning::text).toList();
  }

  @Test
  void theVerdictIsOfTheHoldoutAndNotOfTheBetterTuningDies() {
    ScoredLot lot = new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL);

    assertThat(SummaryText.sentence(lot.findings()))
        .isEqualTo(
            "On the holdout, the model catches 8 of 10 defective dies and scraps 2 of 90 good"
                + " ones.");
    assertThat(SummaryText.tuned(lot.findings()))
        .isEqualTo(
            "Best-case, on the dies that tuned it: 10 caught, 0 escapes, 0 overkill, kappa 1.000.");
    assertThat(doubts(lot)).isEmpty();
  }

  @Test
  void withoutAHoldoutAllFiguresAreCalledBestCaseAndGetNoInterval() {
    ScoredLot lot = new ScoredLot().tuned(1, USUAL);

    assertThat(SummaryText.sentence(lot.findings()))
        .startsWith("Best-case, on the dies that tuned it,");
    assertThat(SummaryText.figures(lot.contender("paper")))
        .extracting(SummaryText.Figure::interval)
        .containsOnly("");
    assertThat(doubts(lot))
        .containsExactly("No labelled die was held out, so all figures are best-case.");
  }

  @Test
  void theFlaggedShareOfALotWithoutLabelsIsOfItsMeasuredDies() {
    Findings findings = new ScoredLot().unlabelled(1, 5, 45).notMeasured(1, 50).findings();

    assertThat(SummaryText.sentence(findings)).startsWith("Flagged 5 of 50 measured dies (10.0%).");
    assertThat(SummaryText.lot(findings))
        .isEqualTo("100 dies (50 not measured), 2 tests, 1 wafer.");
  }

  @Test
  void givesTheFiguresInAnEngineersTerms() {
    assertThat(SummaryText.figures(new ScoredLot().heldOut(1, USUAL).contender("paper")))
        .extracting(
            SummaryText.Figure::name, SummaryText.Figure::value, SummaryText.Figure::meaning)
        .containsExactly(
            tuple("Caught", "8", "80.0% of defective dies"),
            tuple("Escapes", "2", "22,223 DPPM"),
            tuple("Overkill", "2", "good dies scrapped"),
            tuple("Yield loss", "2.2%", "of good dies"),
            tuple("Kappa", "0.778", "1 is perfect, 0 is chance"));
  }

  @Test
  void givesNoFigureForAClassThatTheHoldoutLacks() {
    ScoredLot allGood = new ScoredLot().heldOut(1, new Confusion(0, 1, 99, 0));
    ScoredLot allDefective = new ScoredLot().heldOut(1, new Confusion(7, 0, 0, 3));

    assertThat(SummaryText.figures(allGood.contender("paper")))
        .extracting(SummaryText.Figure::value)
        .containsExactly("unknown", "unknown", "1", "1.0%", "unknown");
    assertThat(SummaryText.figures(allDefective.contender("paper")))
        .extracting(SummaryText.Figure::value)
        .containsExactly("7", "3", "unknown", "unknown", "unknown");
    assertThat(SummaryText.sentence(allGood.findings())).endsWith("what it catches is unknown.");
    assertThat(SummaryText.sentence(allDefective.findings()))
        .endsWith("what it scraps is unknown.");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 99, 0, include no defective one",
    "7, 0, 0, 3, include no good one",
    "1, 9, 81, 9, cannot be told from chance: the holdout kappa is 0.000",
    "2000, 8000, 82000, 8000, is weak: the holdout kappa is 0.111"
  })
  void doubtsAHoldoutThatProvesLittle(long tp, long fp, long tn, long fn, String doubt) {
    assertThat(doubts(new ScoredLot().heldOut(1, new Confusion(tp, fp, tn, fn))))
        .singleElement()
        .asString()
        .contains(doubt);
  }

  @Test
  void doubtsAWaferWhoseOwnCutoffFlagsNoneOfItsKnownDefects() {
    ScoredLot lot = new ScoredLot().tuned(1, USUAL).ownCutoff(1, 10).heldOut(2, USUAL);

    assertThat(doubts(lot))
        .singleElement()
        .asString()
        .startsWith("The own cutoffs of 'L / 1' flag no die");
  }

  @Test
  void saysThatAMethodWhichWasNotKeptIsLikeChance() {
    Findings.Contender blind =
        new ScoredLot().heldOut(1, new Confusion(1, 9, 81, 9)).contender("weighted");

    assertThat(doubts(new ScoredLot().heldOut(1, USUAL), blind))
        .containsExactly(
            "The weighted method, which was not kept, cannot be told from chance on this lot.");
  }

  /** The model flagged 10% of its tuning dies, so the doubt starts above 20% + 3 x 10%. */
  @ParameterizedTest
  @CsvSource({"51, 49, true", "49, 51, false", "40, 0, false"})
  void doubtsALotOfWhichFarMoreIsFlaggedThanInTuning(long flagged, long passed, boolean doubted) {
    FittedModel model = new ScoredLot().tuned(1, USUAL).model();
    Warnings warnings = new Warnings();

    SummaryText.doubtFlagged(
        model, new ScoredLot().unlabelled(1, flagged, passed).evaluation(), warnings);

    assertThat(warnings.list()).hasSize(doubted ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({"4, true", "5, false"})
  void pointsToScreenWithUnderFiveDefectiveDies(long defective, boolean pointed) {
    Warnings warnings = new Warnings();

    SummaryText.doubtLabels(
        new ScoredLot().tuned(1, new Confusion(defective, 0, 90, 0)).findings().counts(), warnings);

    assertThat(warnings.list().toString().contains("waferscreen screen")).isEqualTo(pointed);
  }
}
