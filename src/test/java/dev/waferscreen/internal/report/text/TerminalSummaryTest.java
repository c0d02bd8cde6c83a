package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static dev.waferscreen.internal.report.ScoredLot.fourUsualWafers;
import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.ScreenedLot;
import dev.waferscreen.internal.text.Listing;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TerminalSummaryTest {
  private final ScoredLot lot = new ScoredLot().heldOut(1, USUAL);

  private String withWarnings(Warning... warnings) {
    return TerminalSummary.of(lot.findings(null, List.of(warnings)), true);
  }

  @Test
  void aModelsSummaryGoesFromTheVerdictOverTheFiguresToTheNextStep() {
    assertThat(withWarnings().replaceAll(" +", " "))
        .startsWith(
            """
            On the holdout, the model catches 8 of 10 defective dies and scraps 2 of 90 good ones.
            No check raised a doubt.
            """)
        .containsSubsequence(
            "Kappa 0.778",
            "100 dies, 2 tests, 1 wafer. Method paper: 1 Cic on 1 test, overall cutoff 5.",
            "Next: read the report");
  }

  @Test
  void theSecondLineCountsTheDoubtsAndNotTheNotices() {
    String text =
        withWarnings(
            new Warning(Warning.Kind.LEAK, "A leak."),
            new Warning(Warning.Kind.MOVED, "A shift."),
            new Warning(Warning.Kind.ENCODING, "Not UTF-8."));

    assertThat(text.lines())
        .element(1)
        .isEqualTo("This result is in doubt, for 2 reasons given below.");
  }

  @Test
  void aDoubtNamesOnlyThreeOfItsTests() {
    Listing tests = Listing.of(List.of("a", "b", "c", "d", "e"));

    assertThat(withWarnings(Warning.of(Warning.Kind.LEAK, "A leak in %s.", tests)))
        .contains("Doubt: A leak in 'a', 'b', 'c' and 2 more.");
  }

  @Test
  void cutoffsPerWaferThatDoHarmAreNotLeftToTheReport() {
    BatchCutoffGain.Outcomes harm =
        BatchCutoffGain.Outcomes.of(new Confusion(60, 15, 885, 40), new Confusion(90, 10, 890, 10));
    BatchCutoffGain gain =
        new BatchCutoffGain(BatchCutoffGain.Basis.FOLDS, Objective.KAPPA, Map.of(key(1), harm));

    assertThat(
            TerminalSummary.of(fourUsualWafers().ownCutoff(1, 3).findings(gain, List.of()), true))
        .contains("Cutoffs per wafer do harm.");
  }

  @Test
  void aResultWithoutAPagePointsToItsSummaryFile() {
    assertThat(TerminalSummary.of(lot.findings(), false)).contains("Next: read summary.json");
  }

  @Test
  void aScreensSummaryGoesFromTheVerdictOverTheRulesToTheNextStep() {
    assertThat(TerminalSummary.of(new ScreenedLot().findings()))
        .isEqualTo(
            """
            The screens flag 1 die, which is 0.25% of the 400 screened dies, at a fixed limit of 6 sigmas.
            No check raised a doubt.

              Rule                 Flagged  Yield loss  Beyond the others
              Dynamic PAT (pat)          1       0.25%                  0
              Static PAT (static)        1       0.25%                  0

            400 dies; 2 tests, 1 wafer. Skipped stack.
            The screens flag 1 of the 2 known defects that passed the tester, without a look at the labels.
            No wafer is judged by its yield: that takes five wafers with bins, or a reference with four.
            Next: see in the report why each die is flagged. To ink those dies, add --ink-maps.
            """);
  }
}
