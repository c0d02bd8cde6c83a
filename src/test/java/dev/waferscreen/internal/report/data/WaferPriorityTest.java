package dev.waferscreen.internal.report.data;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaferPriorityTest {
  @Test
  void wafersThatStandApartComeFirstThenThoseWithFaultsThenThoseWithFlags() {
    Stream<WaferPriority> wafers =
        Stream.of(
            new WaferPriority("flags", 100, false, 0, 9),
            new WaferPriority("faults", 100, false, 2, 0),
            new WaferPriority("apart", 100, true, 0, 0));

    assertThat(WaferPriority.drawn(wafers)).containsExactly("apart", "faults", "flags");
  }

  @ParameterizedTest
  @CsvSource({"500, 100", "2000, 50", "50000, 25"})
  void theLargerTheWafersTheFewerAreDrawn(long dies, int drawn) {
    Stream<WaferPriority> wafers =
        IntStream.range(0, 200).mapToObj(wafer -> new WaferPriority(key(wafer), dies, false, 0, 0));

    assertThat(WaferPriority.drawn(wafers)).hasSize(drawn);
  }
}
