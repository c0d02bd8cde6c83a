package dev.waferscreen.internal.check;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.ScoredLot;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelDoubtsTest {
  private static List<String> texts(Consumer<Warnings> check) {
    Warnings warnings = new Warnings();
    check.accept(warnings);
    return warnings.list().stream().map(Warning::text).toList();
  }

  private static List<String> doubts(ScoredLot lot, MethodResult... others) {
    return texts(warnings -> ModelDoubts.checkFigures(lot.findings(others).methods(), warnings));
  }

  @Test
  void aGoodHoldoutRaisesNoDoubt() {
    assertThat(doubts(new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL)))
        .isEmpty();
  }

  @Test
  void figuresWithoutAHoldoutAreDoubtedAsBestCase() {
    assertThat(doubts(new ScoredLot().tuned(1, USUAL)))
        .singleElement()
        .asString()
        .startsWith("No labelled die was held out, so all figures are best-case.");
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # caught, overkill, good passed, escapes, doubt
          0,    1,    99,    0,    include no defective one
          7,    0,    0,     3,    include no good one
          1,    9,    81,    9,    cannot be told from chance: the holdout kappa is 0.000
          2000, 8000, 82000, 8000, is weak: the holdout kappa is 0.111
          """)
  void aHoldoutThatProvesLittleIsDoubted(long tp, long fp, long tn, long fn, String doubt) {
    assertThat(doubts(new ScoredLot().heldOut(1, new Confusion(tp, fp, tn, fn))))
        .singleElement()
        .asString()
        .contains(doubt);
  }

  @Test
  void anOwnCutoffThatFlagsNoneOfItsWafersDefectsIsDoubted() {
    ScoredLot lot = new ScoredLot().tuned(1, USUAL).ownCutoff(1, 10).heldOut(2, USUAL);

    assertThat(doubts(lot))
        .singleElement()
        .asString()
        .startsWith("The own cutoffs of 'L / 1' flag no die");
  }

  @Test
  void aMethodThatWasNotKeptAndIsLikeChanceIsNamed() {
    MethodResult blind = new ScoredLot().heldOut(1, new Confusion(1, 9, 81, 9)).result("weighted");

    assertThat(doubts(new ScoredLot().heldOut(1, USUAL), blind))
        .containsExactly(
            "The weighted method, which was not kept, cannot be told from chance on this lot.");
  }

  /** The model flagged 10% of its tuning dies, so the doubt starts above 20% + 3 x 10%. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # flagged, passed, doubts
          51,        49,     1
          49,        51,     0
          40,        0,      0
          """)
  void farMoreFlagsThanInTuningAreDoubtedFromFiftyDiesUp(long flagged, long passed, int doubts) {
    FittedModel model = new ScoredLot().tuned(1, USUAL).model();
    Evaluation lot = new ScoredLot().unlabelled(1, flagged, passed).evaluation();

    assertThat(texts(warnings -> ModelDoubts.checkFlaggedShare(model, lot, warnings)))
        .hasSize(doubts);
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "5, 0"})
  void underFiveDefectiveDiesPointToTheScreens(long defective, int doubts) {
    SubsetCounts counts =
        new ScoredLot().tuned(1, new Confusion(defective, 0, 90, 0)).findings().counts();

    assertThat(texts(warnings -> ModelDoubts.checkLabelCount(counts, warnings)))
        .hasSize(doubts)
        .allMatch(text -> text.contains("waferscreen screen"));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 0"})
  void aLotThatSharesFilesWithTheTrainingLotIsNoHoldout(boolean sharesFiles, int doubts) {
    FittedModel model = new ScoredLot().tuned(1, USUAL).model();
    Evaluation lot = new ScoredLot().heldOut(2, USUAL).evaluation();

    assertThat(texts(warnings -> ModelDoubts.checkUnseen(model, sharesFiles, lot, warnings)))
        .hasSize(doubts)
        .allMatch(text -> text.contains("no true holdout"));
  }
}
