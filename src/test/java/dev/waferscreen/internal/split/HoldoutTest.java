package dev.waferscreen.internal.split;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HoldoutTest {
  @ParameterizedTest
  @CsvSource({"30%, 10, 3", "30%, 5, 2", "99%, 5, 4", "0, 5, 0"})
  void aHoldoutRoundsUpButLeavesAWafer(String share, long wafers, long heldOut) {
    assertThat(Holdout.parse(share).ofWafers(wafers)).isEqualTo(heldOut);
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          share, dies of a class, defective held out, good held out
          30%,   101,             31,                 31
          99%,   10,              8,                  9
          30%,   2,               0,                  1
          30%,   1,               0,                  0
          """)
  void aHoldoutLeavesTwoDefectiveDiesAndAGoodOne(
      String share, long dies, long defective, long good) {
    assertThat(Holdout.parse(share).ofDies(dies, DEFECTIVE)).isEqualTo(defective);
    assertThat(Holdout.parse(share).ofDies(dies, GOOD)).isEqualTo(good);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0.0%, true", "0.1%, false"})
  void onlyZeroIsNoHoldout(String share, boolean none) {
    assertThat(Holdout.parse(share).isNone()).isEqualTo(none);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100%", "30", "0.3", "-5%"})
  void refusesAnUnsoundHoldout(String share) {
    assertThatThrownBy(() -> Holdout.parse(share))
        .hasMessageStartingWith("Cannot use --holdout '" + share + "'");
  }
}
