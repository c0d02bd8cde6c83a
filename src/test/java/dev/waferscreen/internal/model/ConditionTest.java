package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionTest {
  private static final Condition OUTSIDE_ONE_TO_TWO = new Condition("t", 1, 2, false);

  @ParameterizedTest
  @CsvSource({"0, true", "1, false", "2, true"})
  void anIntervalHasItsLowEndButNotItsHighEnd(double value, boolean outside) {
    assertThat(OUTSIDE_ONE_TO_TWO.holds(value)).isEqualTo(outside);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
  void aMissingValueIsNotEvenOutside(double missing) {
    assertThat(OUTSIDE_ONE_TO_TWO.holds(missing)).isFalse();
  }
}
