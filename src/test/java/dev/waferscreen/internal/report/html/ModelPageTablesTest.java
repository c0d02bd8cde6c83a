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
  void theTableOfWafersSaysWhichDiesJudgeEach() {
    ModelFindings findings =
        new ScoredLot()
            .tuned(1, USUAL)
            .ownCutoff(1, 3)
            .heldOut(2, USUAL)
            .unlabelled(3, 10, 90)
            .findings();

    DisplayTable table = ModelPageTables.batches(findings, findings.batches());

    assertThat(column(table, "Wafer")).containsExactly("L / 1", "L / 2", "L / 3");
    assertThat(column(table, "Judged on")).containsExactly("best-case", "holdout", "-");
    assertThat(column(table, "Cutoff")).containsExactly("3", "5 *", "5 *");
    assertThat(column(table, "Yield")).containsExactly("90.0%", "90.0%", "-");
    assertThat(column(table, "Caught")).containsExactly("8", "8", "-");
    assertThat(column(table, "Escapes")).containsExactly("2", "2", "-");
    assertThat(column(table, "Overkill")).containsExactly("2", "2", "-");
    assertThat(column(table, "Kappa")).containsExactly("0.778", "0.778", "-");
    assertThat(column(table, "Dies")).containsOnly("100");
    assertThat(column(table, "Flagged")).containsOnly("10");
    assertThat(column(table, "Flagged share")).containsOnly("10.0%");
    assertThat(column(table, "Likely range")).containsOnly("-");
    assertThat(column(table, "Stands apart")).containsOnly("");
  }

  private static Stream<String> column(DisplayTable table, String name) {
    return table.rows().stream().map(row -> row.get(table.head().indexOf(name)));
  }
}
