package dev.waferscreen.internal.engine.wafer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.testing.Screening;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaferGroupsTest {
  /** For each wafer of one lot, the number of its group's first wafer. */
  private static List<String> groups(long mostInATask, long... dies) {
    Map<String, Long> sizes = new HashMap<>(Map.of(KeyText.of(List.of("other", "1")), 7L));
    IntStream.range(0, dies.length)
        .forEach(wafer -> sizes.put(Screening.key(wafer + 1), dies[wafer]));
    Map<String, String> groups = WaferGroups.groups(sizes, mostInATask);
    return IntStream.rangeClosed(1, dies.length)
        .mapToObj(wafer -> KeyText.values(groups.get(Screening.key(wafer))).get(1))
        .toList();
  }

  @Test
  void aSmallLotIsOneGroup() {
    assertThat(groups(1_000_000, 800, 15, 800)).containsExactly("1", "1", "1");
  }

  @Test
  void aLargeLotIsCutEvenlyAndASmallLastWaferIsNotLeftAlone() {
    assertThat(groups(1_000_000, 9000, 9000, 9000, 9000, 15))
        .containsExactly("1", "1", "1", "4", "4");
  }

  @Test
  void noGroupIsLargerThanATaskCanHold() {
    assertThat(groups(2000, 1500, 1500, 400)).containsExactly("1", "2", "2");
  }
}
