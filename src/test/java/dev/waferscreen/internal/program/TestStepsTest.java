package dev.waferscreen.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestStepsTest {
  @ParameterizedTest
  @CsvSource({
    "cp1, CP1",
    "CP1_RT, CP1",
    "CP1R2, CP1",
    "FT retest, FT",
    "RT1, ''",
    "SORT1, SORT1",
    "E38, E38"
  })
  void aRetestsCodeIsThatOfItsStep(String given, String code) {
    assertThat(TestSteps.code(given)).isEqualTo(code);
  }
}
