package dev.waferscreen.internal.report.file;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.text.Json;
import org.junit.jupiter.api.Test;

class ModelCsvTest {
  @Test
  void batchesCsvHasARowForEachWafer() {
    ScoredLot lot = new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL);

    JsonNode rows =
        Json.parse(SummaryJson.rows(ModelCsv.of(lot.findings()).get("batches.csv")).toString());

    assertThat(rows.findValuesAsText("wafer")).containsExactly("1", "2");
    assertThat(rows.findValuesAsText("tp")).containsExactly("10", "0");
    assertThat(rows.findValuesAsText("holdout_tp")).containsExactly("0", "8");
    assertThat(rows.findValuesAsText("yield")).containsExactly("0.9", "0.9");
  }
}
