package dev.waferscreen.internal.report.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The good dies read 0 to 99, but one is at -1e9. Of two defective dies, one is at 1e9. */
class TestHistogramTest {
  private final TestHistogram histogram =
      TestHistogram.of(
          "t",
          new double[] {-1e6, 120, Double.POSITIVE_INFINITY},
          sample(DoubleStream.of(90, 1e9)),
          sample(
              DoubleStream.concat(IntStream.range(0, 100).asDoubleStream(), DoubleStream.of(-1e9))),
          sample(DoubleStream.empty()));

  private static TestHistogram.Sample sample(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return new TestHistogram.Sample(sorted, sorted.length, sorted.length);
  }

  @Test
  void neitherAnOutlierNorAFarLimitSqueezesTheRest() {
    assertThat(DoubleStream.of(histogram.good().bins()).filter(share -> share > 0))
        .hasSizeGreaterThan(40);
  }

  @Test
  void aNearLimitComesOntoTheAxis() {
    assertThat(histogram.edges()[histogram.edges().length - 1]).isBetween(120.0, 130.0);
  }

  @Test
  void theOuterBinHoldsTheValuesBeyondIt() {
    assertThat(histogram.defective().bins()).endsWith(0.5);
  }

  @Test
  void theValuesOffTheAxisAreCountedForDefectiveGoodAndAllDies() {
    assertThat(histogram.defective().offAxis()).isEqualTo(1.0 / 2);
    assertThat(histogram.good().offAxis()).isEqualTo(1.0 / 101);
    assertThat(histogram.all().offAxis()).isEqualTo(2.0 / 103);
  }
}
