package dev.waferscreen.internal.report;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.text.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;

/** summary.json, the CSV files and the page of a run. */
class ResultFilesTest {
  private final ScoredLot lot =
      new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL);

  private static JsonNode summary(Findings findings) {
    return Json.parse(SummaryJson.of(findings).toString());
  }

  @Test
  void theSummaryKeepsTheHoldoutAndTheTuningDiesApart() {
    JsonNode summary = summary(lot.findings());

    assertThat(Cli.counts(summary.get("holdout"))).isEqualTo("8/2/88/2");
    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(7.0 / 9);
    assertThat(summary.at("/tuned/kappa").asDouble()).isEqualTo(1);
    assertThat(summary.get("flagged").asInt()).isEqualTo(20);
    assertThat(summary.at("/parts/holdout/good").asInt()).isEqualTo(90);
  }

  @Test
  void aLotWithoutLabelsHasNullsAndNoZeros() {
    JsonNode summary = summary(new ScoredLot().unlabelled(1, 5, 95).findings());

    assertThat(List.of(summary.get("holdout"), summary.get("tuned"))).allMatch(JsonNode::isNull);
    assertThat(summary.get("equal_yield_loss")).isEmpty();
  }

  @Test
  void methodsAreComparedAtEqualYieldLoss() {
    Findings.Contender pat =
        new ScoredLot().heldOut(2, new Confusion(9, 4, 86, 1)).contender(Findings.PAT);

    DisplayTable table = DisplayTables.equalLoss(lot.findings(pat));

    assertThat(table.head()).endsWith("0.10%", "1.0%", "2.2%", "4.4%", "5.0%");
    assertThat(table.rows())
        .containsExactly(
            List.of("paper", "0%", "0%", "80.0%", "80.0%", "80.0%"),
            List.of("PAT, 6 sigma", "0%", "0%", "0%", "90.0%", "90.0%"));
  }

  @Test
  void batchesCsvHasARowForEachWafer() {
    JsonNode rows =
        Json.parse(SummaryJson.rows(ResultTables.of(lot.findings()).get("batches.csv")).toString());

    assertThat(rows.findValuesAsText("wafer")).containsExactly("1", "2");
    assertThat(rows.findValuesAsText("tp")).containsExactly("10", "0");
    assertThat(rows.findValuesAsText("holdout_tp")).containsExactly("0", "8");
    assertThat(rows.findValuesAsText("yield")).containsExactly("0.9", "0.9");
  }

  @Test
  void thePageHasTheVerdictAndTheLimitInRealUnitsAndKeepsMarkupAsText() {
    String markup = "</script><img src=x>";
    Findings findings = lot.findings(null, List.of(new Warning(Warning.Kind.LEAK, markup)));
    Pictures.Wafer wafer = new Pictures.Wafer(markup, false, new WaferPicture());
    Pictures pictures =
        new Pictures(
            List.of(), new Pictures.Maps(new DieGrid(), List.of(wafer), true), WaferLayout.UNKNOWN);

    String page = HtmlReport.html(findings, pictures);

    assertThat(page.contains("<img src=x")).isFalse();
    assertThat(StringEscapeUtils.unescapeHtml4(page))
        .contains(
            markup, "catches 8 of 10 defective dies", "leak >= 34 nA", "No die was measured.");
  }

  @Test
  void theRecordedCommandLineCanBeRunAgain() {
    Map<String, List<String>> options = new LinkedHashMap<>();
    options.put("labels", List.of("a.csv", "b.csv"));
    options.put("where", List.of("lot = 'A' and x > 1"));

    assertThat(new Invocation("run", List.of("my lot"), options).commandLine())
        .isEqualTo(
            "waferscreen run 'my lot' --labels=a.csv --labels=b.csv '--where=lot = '\\''A'\\'' and"
                + " x > 1'");
  }
}
