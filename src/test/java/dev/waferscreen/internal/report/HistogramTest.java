package dev.waferscreen.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.model.Cic;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistogramTest {
  private static TestHistogram.Sample sample(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return new TestHistogram.Sample(sorted, sorted.length, sorted.length);
  }

  @Test
  void neitherAnOutlierNorAFarLimitSqueezesTheRest() {
    TestHistogram test =
        TestHistogram.of(
            "t",
            new double[] {-1e6, 120, Double.POSITIVE_INFINITY},
            sample(DoubleStream.of(90, 1e9)),
            sample(
                DoubleStream.concat(
                    IntStream.range(0, 100).asDoubleStream(), DoubleStream.of(-1e9))),
            sample(DoubleStream.empty()));

    assertThat(DoubleStream.of(test.good()).filter(share -> share > 0).count()).isGreaterThan(40);
    assertThat(test.edges()[test.edges().length - 1]).isBetween(120.0, 130.0);
    assertThat(test.defective()).endsWith(0.5);
    assertThat(test.beyond()).containsExactly(0.5, 1.0 / 101, 2.0 / 103);
  }

  /** The axis runs from 0 to 50 nA, and a quarter of the defective dies lie beyond it. */
  private static HistogramData leak(Cic... cics) {
    double[] shares = {0.2, 0.2, 0.2, 0.2, 0.2};
    double[] edges = {0, 10e-9, 20e-9, 30e-9, 40e-9, 50e-9};
    return new HistogramData(
        new TestHistogram("leak", edges, shares, shares, shares, new double[] {0.25, 0, 0.01}),
        new ScoredLot().model(cics));
  }

  @Test
  void overlappingCicsAreDrawnAsBandsWithTheirSummedPoints() {
    assertThat(leak(ScoredLot.LEAK, new Cic("leak", 25e-9, 36e-9, true, 2, 1, 1)).bands())
        .containsExactly(
            new HistogramData.Band(25e-9, 34e-9, 2),
            new HistogramData.Band(34e-9, 36e-9, 11),
            new HistogramData.Band(36e-9, 40e-9, 9),
            new HistogramData.Band(40e-9, 50e-9, 9));
  }

  @Test
  void theAxisHasAPrefixAndTheNoteSaysWhatLiesOffIt() {
    HistogramData data = leak(new Cic("leak", 1e-6, Double.POSITIVE_INFINITY, true, 9, 1, 0));

    assertThat(data.scale().unit()).isEqualTo("nA");
    assertThat(data.toJson().at("/limits/1").asDouble()).isCloseTo(50, within(1e-9));
    assertThat(data.note())
        .isEqualTo(
            "Tester's limits: 0 A to 50 nA. Off the axis: 25.0% of defective dies. Cics off the"
                + " axis include leak >= 1 \u00b5A.");
  }
}
