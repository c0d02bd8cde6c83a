package dev.waferscreen.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunSetupTest {
  @ParameterizedTest
  @CsvSource({
    "-40, -40",
    "M40C, -40",
    "+125 degC, 125",
    "85.0\u00b0C, 85",
    "298K, 25",
    "77F, 25",
    "Room, 25"
  })
  void readsATemperature(String text, int celsius) {
    assertThat(new RunSetup(text, "", "").celsius()).hasValue(celsius);
  }

  @ParameterizedTest
  @CsvSource({
    "sort_v2, SORT",
    "SORT-RevB, SORT",
    "vdd_3.3, VDD_3.3",
    "sort2, SORT2",
    "sort_room, SORT_ROOM"
  })
  void aRevisionIsNoOtherProgram(String name, String program) {
    assertThat(new RunSetup("", name, "").conditions()).isEqualTo(program);
  }
}
