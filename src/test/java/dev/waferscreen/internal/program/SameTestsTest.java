package dev.waferscreen.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameTestsTest {
  /**
   * The tests of the first file, those of the second, and the pairs that are one test. The upper
   * limit is 9, or 5 where a name ends in :5.
   */
  @ParameterizedTest
  @CsvSource({
    "102_leak, 102_leak_25C, 102_leak=102_leak_25C",
    "102_leak, 205_Leak:5, 102_leak=205_Leak",
    "102_leak, leak, 102_leak=leak",
    "102, 102_leak, 102=102_leak",
    "7_idd_10.a1, 7_idd_11.a1, 7_idd_10.a1=7_idd_11.a1",
    "1_a 2_b, 1_new 2_a 3_b, 1_a=2_a 2_b=3_b",
    "102_leak, 102_leak_hot:5, ''",
    "102_leak_25C, 102_leak_85C, ''",
    "102_vth_n, 102_vth_p, ''",
    "102_leak, 102_freq, ''",
    "9_leak[D1], 9_leak[D2], ''",
    "1_open 2_open, 1_open 3_open, ''",
    "1_leak, 1_leak 1_leak_hot, ''"
  })
  void recognizesARevisionAndNothingElse(String first, String second, String same) {
    Map<TestDefinition, BitSet> files = new LinkedHashMap<>();
    List<String> both = List.of(first, second);
    for (int file = 0; file < 2; file++) {
      for (String test : List.of(both.get(file).split(" "))) {
        TestDefinition definition =
            new TestDefinition(
                StringUtils.substringBefore(test, ":"), "V", 0, test.contains(":") ? 5 : 9);
        files.computeIfAbsent(definition, unused -> new BitSet()).set(file);
      }
    }

    assertThat(SameTests.find(List.copyOf(files.keySet()), files::get))
        .extracting(pair -> pair.get(0).name() + "=" + pair.get(1).name())
        .containsExactly(StringUtils.split(same));
  }
}
