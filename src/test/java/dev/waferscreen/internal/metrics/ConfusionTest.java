package dev.waferscreen.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfusionTest {
  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          tp,  fp, tn,    fn, kappa
          477, 2,  10175, 15, 0.982
          740, 0,  31347, 36, 0.976
          657, 13, 9301,  25, 0.970
          """)
  void givesThePapersPrintedKappas(long tp, long fp, long tn, long fn, double kappa) {
    assertThat(new Confusion(tp, fp, tn, fn).kappa()).isCloseTo(kappa, within(0.0005));
  }

  @Test
  void leavesUndefinedRatiosUndefined() {
    assertThat(new Confusion(0, 0, 5, 0).kappa()).isNaN();
    assertThat(new Confusion(0, 0, 5, 0).tpRate()).isNaN();
    assertThat(new Confusion(3, 0, 5, 0).tpPerFp()).isInfinite();
  }
}
