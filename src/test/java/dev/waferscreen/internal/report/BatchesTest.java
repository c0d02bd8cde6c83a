package dev.waferscreen.internal.report;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.Objective;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the report says of wafers. */
class BatchesTest {
  private static ScoredLot fourUsualWafers() {
    return new ScoredLot().tuned(1, USUAL).tuned(2, USUAL).tuned(3, USUAL).tuned(4, USUAL);
  }

  @Test
  void namesTheWafersThatStandApartWithTheReason() {
    Findings findings =
        fourUsualWafers()
            .tuned(5, USUAL)
            .tuned(6, new Confusion(8, 50, 40, 2))
            .tuned(7, new Confusion(10, 0, 40, 50))
            .findings();

    assertThat(findings.standingOut())
        .containsExactly(entry(key(6), "many flags"), entry(key(7), "low yield"));
    assertThat(BatchText.standingOut(findings))
        .isEqualTo(
            "Far more dies than usual are flagged on 1 wafer: 'L / 6'. The yield is far lower than"
                + " usual on 1 wafer: 'L / 7'.");
  }

  @Test
  void aFewDiesDoNotStandApartByChance() {
    assertThat(fourUsualWafers().tuned(5, new Confusion(1, 0, 2, 0)).findings().standingOut())
        .isEmpty();
  }

  @Test
  void aReportThatCannotShowAllWafersKeepsThoseThatMatter() {
    Findings findings =
        fourUsualWafers()
            .tuned(5, new Confusion(5, 4, 86, 5))
            .tuned(6, new Confusion(60, 0, 40, 0))
            .findings();

    assertThat(BatchFigures.mattering(findings, 2))
        .extracting(Evaluation.Batch::key)
        .containsExactly(key(5), key(6));
  }

  @Test
  void countsTheWafersInThePapersBandsOfKappa() {
    Evaluation evaluation =
        fourUsualWafers()
            .tuned(5, new Confusion(10, 0, 90, 0))
            .tuned(6, new Confusion(1, 9, 81, 9))
            .evaluation();

    BatchFigures.Kappas kappas =
        BatchFigures.kappas(evaluation, Evaluation.Batch::tuned).orElseThrow();

    assertThat(kappas.bands().values()).containsExactly(1L, 0L, 0L, 4L, 1L);
    assertThat(List.of(kappas.lowest(), kappas.highest())).containsExactly(0.0, 1.0);
  }

  private static String gain(ScoredLot lot, Confusion own, Confusion overall) {
    BatchGain gain =
        new BatchGain(
            BatchGain.Basis.FOLDS,
            Objective.KAPPA,
            Map.of(key(1), BatchGain.Outcomes.of(own, overall)));
    return BatchText.gain(lot.findings(gain, List.of()));
  }

  @Test
  void saysWhetherCutoffsPerWaferHelpOrHarm() {
    ScoredLot lot = fourUsualWafers().ownCutoff(1, 3);
    Confusion better = new Confusion(90, 10, 890, 10);
    Confusion worse = new Confusion(60, 15, 885, 40);

    assertThat(gain(lot, better, worse))
        .startsWith("Cutoffs per wafer help.")
        .contains(
            "catch 30 more defective dies and scrap 5 fewer good ones",
            "kappa 0.889 against 0.656");
    assertThat(gain(lot, worse, better))
        .startsWith("Cutoffs per wafer do harm.")
        .endsWith("Try --batch none.");
    assertThat(gain(lot, new Confusion(9, 2, 88, 1), USUAL))
        .contains("gain nothing that can be told from chance");
  }

  @Test
  void saysWhyNoWaferHasItsOwnCutoff() {
    Confusion clean = new Confusion(0, 0, 100, 0);

    assertThat(gain(fourUsualWafers(), USUAL, USUAL))
        .endsWith("give no wafer clear cause to leave it.");
    assertThat(gain(new ScoredLot().tuned(1, clean).tuned(2, clean), USUAL, USUAL))
        .endsWith("no wafer has enough labelled dies of both classes.");
  }

  @Test
  void theTableSaysForEachWaferWhichDiesJudgeIt() {
    Findings findings =
        new ScoredLot()
            .tuned(1, USUAL)
            .ownCutoff(1, 3)
            .heldOut(2, USUAL)
            .unlabelled(3, 10, 90)
            .findings();

    assertThat(DisplayTables.batches(findings, findings.evaluation().batches()).rows())
        .extracting(row -> String.join("|", row))
        .containsExactly(
            "L / 1|100|10|10.0%|3|-|90.0%||best-case|8|2|2|0.778",
            "L / 2|100|10|10.0%|5 *|-|90.0%||holdout|8|2|2|0.778",
            "L / 3|100|10|10.0%|5 *|-|-||-|-|-|-|-");
  }
}
