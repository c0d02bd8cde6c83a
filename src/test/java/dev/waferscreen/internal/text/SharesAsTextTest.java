package dev.waferscreen.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SharesAsTextTest {
  @Test
  void aPercentageIsNeverRoundedToPerfection() {
    assertThat(Numbers.percent(0.99996)).isEqualTo("99.9960%");
  }

  @Test
  void aTinyDppmIsNeverRoundedToZero() {
    assertThat(Numbers.dppm(0.01)).isEqualTo("1");
  }
}
