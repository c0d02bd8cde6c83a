package dev.waferscreen.internal.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.message.Setting;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSizeTest {
  @ParameterizedTest
  @CsvSource({"20%, 615, 123", "5%, 10713, 536", "7%, 100, 7", "0.1%, 3, 1", "2, 900, 2"})
  void sharesRoundUpInDecimalArithmetic(String size, long population, long drawn) {
    assertThat(SampleSize.parse(Setting.TRAIN_GOOD, size).of(population)).isEqualTo(drawn);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0%", "100.1%", "-1", "1.5", "half", ""})
  void refusesAnUnsoundSize(String size) {
    assertThatThrownBy(() -> SampleSize.parse(Setting.TRAIN_GOOD, size))
        .hasMessageStartingWith("Cannot use --train-good '" + size + "'");
  }
}
