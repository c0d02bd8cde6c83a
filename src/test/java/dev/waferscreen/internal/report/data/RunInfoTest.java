package dev.waferscreen.internal.report.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.report.ScoredLot;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunInfoTest {
  @ParameterizedTest(name = "--{0}={1}: {2}")
  @CsvSource({
    "ink-maps, true, true",
    "ink-maps, false, false",
    "ink-format, g85, true",
    "budget, 1%, false"
  })
  void knowsWhetherInkMapsWereAskedFor(String option, String value, boolean asked) {
    Invocation screen = new Invocation("screen", List.of("lot"), Map.of(option, List.of(value)));

    assertThat(new RunInfo(screen, ScoredLot.input(), Map.of(), List.of()).hasInkMaps())
        .isEqualTo(asked);
  }
}
