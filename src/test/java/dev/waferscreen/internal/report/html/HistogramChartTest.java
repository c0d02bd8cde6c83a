package dev.waferscreen.internal.report.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.picture.TestHistogram;
import org.junit.jupiter.api.Test;

class HistogramChartTest {
  /** The axis runs from 0 to 50 nA, and a quarter of the defective dies lie beyond it. */
  private static HistogramChart leak(Cic... cics) {
    double[] bins = {0.2, 0.2, 0.2, 0.2, 0.2};
    double[] edges = {0, 10e-9, 20e-9, 30e-9, 40e-9, 50e-9};
    return new HistogramChart(
        new TestHistogram(
            "leak",
            edges,
            new TestHistogram.Shares(bins, 0.25),
            new TestHistogram.Shares(bins, 0),
            new TestHistogram.Shares(bins, 0.01)),
        new ScoredLot().model(cics));
  }

  @Test
  void overlappingCicsAreDrawnAsBandsWithTheirSummedPoints() {
    assertThat(leak(ScoredLot.LEAK, new Cic("leak", 25e-9, 36e-9, true, 2, 1, 1)).bands())
        .containsExactly(
            new HistogramChart.Band(25e-9, 34e-9, 2),
            new HistogramChart.Band(34e-9, 36e-9, 11),
            new HistogramChart.Band(36e-9, 40e-9, 9),
            new HistogramChart.Band(40e-9, 50e-9, 9));
  }

  @Test
  void theAxisAndTheTestersLimitsAreInAUnitWithAPrefix() {
    HistogramChart chart = leak(ScoredLot.LEAK);

    assertThat(chart.scale().unit()).isEqualTo("nA");
    assertThat(chart.toJson().at("/limits/1").asDouble()).isCloseTo(50, within(1e-9));
  }

  @Test
  void theNoteSaysWhatLiesOffTheAxis() {
    assertThat(leak(new Cic("leak", 1e-6, Double.POSITIVE_INFINITY, true, 9, 1, 0)).note())
        .isEqualTo(
            "Tester's limits: 0 A to 50 nA. Off the axis: 25.0% of defective dies. Cics off the"
                + " axis include leak >= 1 \u00b5A.");
  }
}
