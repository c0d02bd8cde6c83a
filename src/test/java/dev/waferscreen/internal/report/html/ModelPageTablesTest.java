package dev.waferscreen.internal.report.html;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.text.DisplayTable;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelPageTablesTest {
  @Test
  void methodsAreComparedAtEqualYieldLoss() {
    MethodResult pat =
        MethodResult.baseline(new ScoredLot().heldOut(2, new Confusion(9, 4, 86, 1)).evaluation());
    ScoredLot lot = new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL);

    DisplayTable table = ModelPageTables.equalLoss(lot.findings(pat));

    assertThat(table.head()).endsWith("0.10%", "1.0%", "2.2%", "4.4%", "5.0%");
    assertThat(table.rows())
        .containsExactly(
            List.of("paper", "0%", "0%", "80.0%", "80.0%", "80.0%"),
            List.of("PAT, 6 sigma", "0%", "0%", "0%", "90.0%", "90.0%"));
  }

  @Test
  void theTableOfWafersCountsTheDiesAndTheFlagsOfEach() {
    assertThat(wafers("Wafer")).containsExactly("L / 1", "L / 2", "L / 3");
    assertThat(wafers("Dies")).containsOnly("100");
    assertThat(wafers("Flagged")).containsOnly("10");
    assertThat(wafers("Flagged share")).containsOnly("10.0%");
  }

  @Test
  void aWaferIsJudgedOnItsHoldoutOrElseOnItsTuningDies() {
    assertThat(wafers("Judged on")).containsExactly("best-case", "holdout", "-");
    assertThat(wafers("Yield")).containsExactly("90.0%", "90.0%", "-");
    assertThat(wafers("Caught")).containsExactly("8", "8", "-");
    assertThat(wafers("Escapes")).containsExactly("2", "2", "-");
    assertThat(wafers("Overkill")).containsExactly("2", "2", "-");
    assertThat(wafers("Kappa")).containsExactly("0.778", "0.778", "-");
  }

  @Test
  void aWaferThatTakesTheOverallCutoffHasAStar() {
    assertThat(wafers("Cutoff")).containsExactly("3", "5 *", "5 *");
  }

  @Test
  void aCutoffWithoutALikelyRangeShowsADash() {
    assertThat(wafers("Likely range")).containsOnly("-");
  }

  @Test
  void wafersThatAreAlikeDoNotStandApart() {
    assertThat(wafers("Stands apart")).containsOnly("");
  }

  /** A column of the table of three wafers: a tuned, a held-out and an unlabelled one. */
  private static Stream<String> wafers(String name) {
    ModelFindings findings =
        new ScoredLot()
            .tuned(1, USUAL)
            .ownCutoff(1, 3)
            .heldOut(2, USUAL)
            .unlabelled(3, 10, 90)
            .findings();
    DisplayTable table = ModelPageTables.batches(findings, findings.batches());
    return table.rows().stream().map(row -> row.get(table.head().indexOf(name)));
  }
}
