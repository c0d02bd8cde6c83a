package dev.waferscreen.internal.split;

import static dev.waferscreen.internal.die.Label.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.message.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplingTest {

  @ParameterizedTest
  @CsvSource({"100%, 41", ".5%, 1", "' 12.5 % ', 6", "41, 41"})
  void drawsUpToAWholeClass(String size, long drawn) {
    assertThat(
            Sampling.draw(Setting.TRAIN_GOOD, SampleSize.parse(Setting.TRAIN_GOOD, size), 41, GOOD))
        .isEqualTo(drawn);
  }

  @Test
  void refusesMoreDiesThanAClassHas() {
    assertThatThrownBy(
            () ->
                Sampling.draw(
                    Setting.TRAIN_GOOD, SampleSize.parse(Setting.TRAIN_GOOD, "42"), 41, GOOD))
        .hasMessageStartingWith("Cannot draw 42 good dies for --train-good: there are only 41");
  }
}
