package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RobustScalingTest {
  @Test
  void robustSigmaIsTheIqrOverOnePointThreeFive() {
    assertThat(DriftScaling.robust(new double[] {1, 2, 3, 4, 100}))
        .isEqualTo(new DriftScaling.Norm(3, 2 / 1.35));
  }

  @Test
  void anIqrOfZeroGivesNoSigma() {
    assertThat(DriftScaling.robust(new double[] {1, 2, 2, 2, 100}).spread()).isNaN();
  }
}
