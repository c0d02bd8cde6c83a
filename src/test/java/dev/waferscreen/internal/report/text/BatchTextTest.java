package dev.waferscreen.internal.report.text;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static dev.waferscreen.internal.report.ScoredLot.fourUsualWafers;
import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchTextTest {
  private static final Confusion BETTER = new Confusion(90, 10, 890, 10);
  private static final Confusion WORSE = new Confusion(60, 15, 885, 40);

  private final ScoredLot withOwnCutoff = fourUsualWafers().ownCutoff(1, 3);

  private static String gain(ScoredLot lot, Confusion own, Confusion overall) {
    BatchCutoffGain gain =
        new BatchCutoffGain(
            BatchCutoffGain.Basis.FOLDS,
            Objective.KAPPA,
            Map.of(key(1), BatchCutoffGain.Outcomes.of(own, overall)));
    return BatchText.gain(lot.findings(gain, List.of()));
  }

  @Test
  void namesTheWafersThatStandApartWithTheCause() {
    ScoredLot lot =
        fourUsualWafers()
            .tuned(5, USUAL)
            .tuned(6, new Confusion(8, 50, 40, 2))
            .tuned(7, new Confusion(10, 0, 40, 50));

    assertThat(BatchText.apart(lot.findings(), 3))
        .isEqualTo(
            "Far more dies than usual are flagged on 1 wafer: 'L / 6'. The yield is far lower than"
                + " usual on 1 wafer: 'L / 7'.");
  }

  @ParameterizedTest
  @CsvSource({
    "poor, low yield",
    "flagged, many flags",
    "both, 'low yield, many flags'",
    "usual, ''"
  })
  void saysWhyOneWaferStandsApart(String wafer, String why) {
    BatchesApart apart = new BatchesApart(Set.of("poor", "both"), Set.of("flagged", "both"));

    assertThat(BatchText.whyApart(apart, wafer)).isEqualTo(why);
  }

  @Test
  void cutoffsThatHelpComeWithTheirFigures() {
    assertThat(gain(withOwnCutoff, BETTER, WORSE))
        .startsWith("Cutoffs per wafer help.")
        .contains(
            "catch 30 more defective dies and scrap 5 fewer good ones",
            "kappa 0.889 against 0.656");
  }

  @Test
  void cutoffsThatHarmComeWithAdvice() {
    assertThat(gain(withOwnCutoff, WORSE, BETTER))
        .startsWith("Cutoffs per wafer do harm.")
        .endsWith("Try --batch none.");
  }

  @Test
  void oneMoreCaughtDieIsNoClearGain() {
    assertThat(gain(withOwnCutoff, new Confusion(9, 2, 88, 1), USUAL))
        .contains("gain nothing that can be told from chance");
  }

  @Test
  void wafersThatAreAlikeHaveNoCauseForTheirOwnCutoffs() {
    assertThat(gain(fourUsualWafers(), USUAL, USUAL))
        .endsWith("give no wafer clear cause to leave it.");
  }

  @Test
  void wafersWithoutDefectsHaveTooFewLabelsForTheirOwnCutoffs() {
    Confusion clean = new Confusion(0, 0, 100, 0);

    assertThat(gain(new ScoredLot().tuned(1, clean).tuned(2, clean), USUAL, USUAL))
        .endsWith("no wafer has enough labelled dies of both classes.");
  }
}
