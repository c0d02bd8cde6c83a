package dev.waferscreen.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameTestsTest {
  private static List<TestDefinition> tests(double highLimit, String... names) {
    return Stream.of(names).map(name -> new TestDefinition(name, "V", 0, highLimit)).toList();
  }

  /** The names in each group of tests that are one, for two files with these tests. */
  private static List<List<String>> same(List<TestDefinition> first, List<TestDefinition> second) {
    Map<TestDefinition, BitSet> files = new LinkedHashMap<>();
    first.forEach(test -> files.computeIfAbsent(test, unused -> new BitSet()).set(0));
    second.forEach(test -> files.computeIfAbsent(test, unused -> new BitSet()).set(1));
    return SameTests.find(List.copyOf(files.keySet()), files::get).stream()
        .map(group -> group.stream().map(TestDefinition::name).toList())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "102_leak, 102_leak_25C",
    "102_leak, leak",
    "102, 102_leak",
    "7_idd_10.a1, 7_idd_11.a1"
  })
  void aRevisedNameIsTheSameTest(String first, String second) {
    assertThat(same(tests(9, first), tests(9, second))).containsExactly(List.of(first, second));
  }

  @ParameterizedTest
  @CsvSource({
    "102_leak_25C, 102_leak_85C",
    "102_vth_n, 102_vth_p",
    "102_leak, 102_freq",
    "9_leak[D1], 9_leak[D2]"
  })
  void anotherWordOrPinIsAnotherTest(String first, String second) {
    assertThat(same(tests(9, first), tests(9, second))).isEmpty();
  }

  @Test
  void theSameTextMatchesEvenUnderOtherLimits() {
    assertThat(same(tests(9, "102_leak"), tests(5, "205_Leak")))
        .containsExactly(List.of("102_leak", "205_Leak"));
  }

  @Test
  void theSameNumberDoesNotMatchUnderOtherLimits() {
    assertThat(same(tests(9, "102_leak"), tests(5, "102_leak_hot"))).isEmpty();
  }

  @Test
  void renumberedTestsMatchByTheirTexts() {
    assertThat(same(tests(9, "1_a", "2_b"), tests(9, "1_new", "2_a", "3_b")))
        .containsExactly(List.of("1_a", "2_a"), List.of("2_b", "3_b"));
  }

  @Test
  void aTextThatSeveralTestsShareMatchesNothing() {
    assertThat(same(tests(9, "1_open", "2_open"), tests(9, "1_open", "3_open"))).isEmpty();
  }

  @Test
  void testsThatOneFileHasBothOfAreNotOne() {
    assertThat(same(tests(9, "1_leak"), tests(9, "1_leak", "1_leak_hot"))).isEmpty();
  }
}
