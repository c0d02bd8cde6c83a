package dev.waferscreen.internal.read.csv;

import static dev.waferscreen.internal.read.csv.Datalogs.TABLE;
import static dev.waferscreen.internal.read.csv.Datalogs.assertDies;
import static dev.waferscreen.internal.read.csv.Datalogs.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FailMarkTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"9.5(F)", "9.5 F", "9.5F", "*9.5", "9.5*", "F 9.5", "9.5 (A)", "9.5 FAIL"})
  void aMarkedValueIsANumber(String cell) {
    assertDies(read(TABLE.replace("9.5", cell)), 3);
  }

  @Test
  void aUnitIsNoMark() {
    CsvFileSummary file =
        read(
"""
farads,volts,amperes,label
1.5 F,1.5V,1.5A,0
2.5 F,2.5,2.5,1
""");

    assertThat(file.columns()).extracting(ColumnProfile::texts).containsExactly(2L, 1L, 1L, 0L);
  }
}
