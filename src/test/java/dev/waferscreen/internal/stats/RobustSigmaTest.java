package dev.waferscreen.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RobustSigmaTest {

  @Test
  void theSigmaOfACoarseTestIsAtLeastHalfItsResolution() {
    double[] coarse = IntStream.range(0, 500).mapToDouble(die -> die < 480 ? 4 : 5).toArray();

    assertThat(RobustSigma.of(coarse).sigmas(5)).isEqualTo(2);
    assertThat(RobustSigma.of(coarse).sigmas(9)).isEqualTo(10);
  }

  @Test
  void aConstantHasNoSigma() {
    assertThat(RobustSigma.of(new double[500]).sigmas(1)).isNaN();
  }
}
