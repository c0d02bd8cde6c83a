package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.DieKey;
import org.junit.jupiter.api.Test;

/** The norms that scale a test within its wafer. Expected values are worked by hand. */
class DriftScalingTest {
  private static final DriftScaling MEAN =
      new DriftScaling(DieKey.Scope.WAFER, DriftScaling.By.MEAN);
  private static final DriftScaling MEDIAN =
      new DriftScaling(DieKey.Scope.WAFER, DriftScaling.By.MEDIAN);

  @Test
  void theMedianNormInterpolatesItsQuartiles() {
    // The quartiles are at the indexes 1.25, 2.5 and 3.75, which gives 2.5, 6 and 14.
    assertThat(MEDIAN.norm(new double[] {1, 2, 4, 8, 16, 32}))
        .isEqualTo(new DriftScaling.Norm(6, 11.5 / 1.35));
  }

  @Test
  void theMedianNormIgnoresAnOutlier() {
    assertThat(MEDIAN.norm(new double[] {1, 2, 3, 4, 100}))
        .isEqualTo(new DriftScaling.Norm(3, 2 / 1.35));
  }

  @Test
  void theMeanNormDividesByTheNumberOfValues() {
    // The eight squared deviations from 5 add up to 32.
    assertThat(MEAN.norm(new double[] {2, 4, 4, 4, 5, 5, 7, 9}))
        .isEqualTo(new DriftScaling.Norm(5, 2));
  }

  @Test
  void theStandardDeviationStandsInForAnIqrOfZero() {
    // The five squared deviations from the mean of 3 add up to 80. The center stays the median.
    assertThat(MEDIAN.norm(new double[] {1, 1, 1, 1, 11})).isEqualTo(new DriftScaling.Norm(1, 4));
  }

  @Test
  void aConstantScalesToZero() {
    assertThat(MEAN.norm(new double[] {0.1, 0.1, 0.1})).isEqualTo(new DriftScaling.Norm(0.1, 1));
    assertThat(MEDIAN.norm(new double[] {-7})).isEqualTo(new DriftScaling.Norm(-7, 1));
  }
}
