package dev.waferscreen.internal.report.file;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.report.ScreenedLot;
import dev.waferscreen.internal.text.Json;
import org.junit.jupiter.api.Test;

class ScreenJsonTest {
  private final JsonNode summary =
      Json.parse(ScreenJson.of(new ScreenedLot().findings()).toString());

  @Test
  void theYieldLossIsTheFlaggedShareOfTheScreenedDies() {
    assertThat(summary.get("yield_loss").asDouble()).isEqualTo(1.0 / 400);
  }

  @Test
  void aFixedLimitHasNoBudget() {
    assertThat(summary.get("budget").isNull()).isTrue();
  }
}
