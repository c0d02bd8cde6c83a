package dev.waferscreen.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiPrefixesTest {
  @ParameterizedTest
  @CsvSource({
    "0.000124, a, 124 µA",
    "-1e-5, amps, -10 µA",
    "3.385, v, 3.385 V",
    "0, V, 0 V",
    "0.124, mA, 124 µA",
    "1500, uA, 1.5 mA",
    "4700, ohm, 4.7 kΩ",
    "8.2e8, hz, 820 MHz",
    "1200, MHz, 1.2 GHz",
    "3.1e-9, s, 3.1 ns",
    "0.5, pF, 500 fF",
    "1e-30, A, 1e-30 A",
    "0.5, F, 0.5 F",
    "0.5, MV, 0.5 MV",
    "0.5, mhz, 0.5 mhz",
    "0.001, %, 0.001 %",
    "1200, rpm, 1200 rpm",
    "1e-5, '', 1e-5"
  })
  void writesValuesAsEngineersDoAndLeavesDoubtfulUnitsAlone(
      double value, String units, String text) {
    assertThat(SiPrefixes.write(value, units)).isEqualTo(text);
  }
}
