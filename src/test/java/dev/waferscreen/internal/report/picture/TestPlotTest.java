package dev.waferscreen.internal.report.picture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.report.ScreenedLot;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TestPlotTest {
  private final TestPlot plot = new ScreenedLot().pictures().plots().get(0);

  @Test
  void theFlaggedDieIsMarkedAtItsValue() {
    assertThat(plot.marks()).containsExactly(Map.entry(7L, 40.0));
  }

  @Test
  void theHistogramHasABarForEachValueAndOneForTheOutlier() {
    assertThat(IntStream.of(plot.bySite().get("")).filter(dies -> dies > 0))
        .containsExactly(80, 80, 79, 80, 80, 1);
  }

  /** The shades run from '0' at 8 V to 'X' at 12 V and beyond. */
  @Test
  void theMapHasAShadeForEachDie() {
    assertThat(plot.map().levels()).hasSize(400).startsWith("0:DNX0:XNX");
  }
}
