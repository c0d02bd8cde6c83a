package dev.waferscreen.internal.report.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.data.InputFindings;
import dev.waferscreen.internal.text.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InputJsonTest {
  @Test
  void inspectGivesTheCountsOfEachWafer() {
    String json =
        InputJson.inspected(new InputFindings(ScoredLot.input(), List.of(), Map.of(), List.of()));

    assertThat(Json.parse(json).at("/by_wafer/0").toString())
        .isEqualToIgnoringWhitespace(
            """
            {"lot": "L", "wafer": "1", "dies": 100, "retests": 3, "passed": 90, "failed": 8}
            """);
  }
}
