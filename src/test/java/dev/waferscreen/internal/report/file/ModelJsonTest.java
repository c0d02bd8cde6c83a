package dev.waferscreen.internal.report.file;

import static dev.waferscreen.internal.report.ScoredLot.USUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.text.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelJsonTest {
  private static JsonNode summary(ScoredLot lot) {
    return Json.parse(ModelJson.of(lot.findings()).toString());
  }

  private final JsonNode labelled =
      summary(new ScoredLot().tuned(1, new Confusion(10, 0, 90, 0)).heldOut(2, USUAL));

  @Test
  void theHoldoutHasItsFourCounts() {
    assertThat(labelled.get("holdout").properties())
        .extracting(count -> count.getKey(), count -> count.getValue().asText())
        .startsWith(tuple("tp", "8"), tuple("fp", "2"), tuple("tn", "88"), tuple("fn", "2"));
  }

  @Test
  void theHoldoutAndTheTuningDiesHaveAKappaEach() {
    assertThat(labelled.at("/holdout/kappa").asDouble()).isEqualTo(7.0 / 9);
    assertThat(labelled.at("/tuned/kappa").asDouble()).isEqualTo(1);
  }

  @Test
  void theFlaggedDiesAreCountedOverAllSubsets() {
    assertThat(labelled.get("flagged").asInt()).isEqualTo(20);
  }

  @Test
  void eachSubsetIsCountedByLabel() {
    assertThat(labelled.at("/parts/holdout/good").asInt()).isEqualTo(90);
  }

  @Test
  void aLotWithoutLabelsHasNullsAndNoZeros() {
    JsonNode summary = summary(new ScoredLot().unlabelled(1, 5, 95));

    assertThat(List.of(summary.get("holdout"), summary.get("tuned"))).allMatch(JsonNode::isNull);
    assertThat(summary.get("equal_yield_loss")).isEmpty();
  }
}
