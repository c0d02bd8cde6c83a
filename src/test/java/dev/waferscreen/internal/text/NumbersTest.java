package dev.waferscreen.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NumbersTest {
  private static String upperLimit(double value) {
    return SiPrefixes.apart(value, Double.POSITIVE_INFINITY, "").apply(value);
  }

  @Test
  void aRoundLimitKeepsAllItsDigits() {
    assertThat(upperLimit(26_000_005.45)).isEqualTo("26000005.45");
  }

  @Test
  void anyOtherLimitHasSevenDigits() {
    assertThat(upperLimit(1 / 3.0)).isEqualTo("0.3333333");
  }

  @Test
  void aSmallShiftShowsInEitherDirection() {
    assertThat(Numbers.digitsToTell(1.2e9, 1.2006e9)).isEqualTo(7);
    assertThat(Numbers.digitsToTell(1.2e9, 1.1994e9)).isEqualTo(7);
    assertThat(Numbers.digitsToTell(26_000_000, 26_000_009)).isEqualTo(10);
  }

  @Test
  void aPercentageIsNeverRoundedToPerfection() {
    assertThat(Numbers.percent(0.99996)).isEqualTo("99.9960%");
  }

  @Test
  void aTinyDppmIsNeverRoundedToZero() {
    assertThat(Numbers.dppm(0.01)).isEqualTo("1");
  }
}
