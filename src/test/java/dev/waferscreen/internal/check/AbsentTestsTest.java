package dev.waferscreen.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The number of a die is 1 if it went through the whole program, and 0 if it failed on the way. */
class AbsentTestsTest {
  private static final double NONE = Double.NaN;
  private static final TestDefinition LEAK = TestDefinition.of("leak", "");

  private static List<AbsentTests.Gap> gaps(TestDefinition test, ArrayBlock... blocks) {
    AbsentTests all = new AbsentTests(1);
    for (ArrayBlock block : blocks) {
      AbsentTests one = new AbsentTests(1);
      one.add(block);
      all.merge(one);
    }
    return all.gaps(List.of(test));
  }

  private static ArrayBlock wafer(String name, int measured, int lacking) {
    return new ArrayBlock()
        .onWafer(name)
        .alike(Subset.HOLDOUT, 1, 0, measured, 1.5)
        .alike(Subset.HOLDOUT, 1, 0, lacking, NONE);
  }

  @Test
  void namesAWaferWhosePassingDiesAllLackATest() {
    assertThat(gaps(LEAK, wafer("1", 100, 0), wafer("2", 0, 30)))
        .containsExactly(new AbsentTests.Gap("2", 30, List.of("leak")));
  }

  @Test
  void namesEveryWaferWhereNoneHasTheTest() {
    assertThat(gaps(LEAK, wafer("10", 0, 3), wafer("2", 0, 3)))
        .extracting(AbsentTests.Gap::group)
        .containsExactly("2", "10");
  }

  @Test
  void aValueInAnotherPartOfTheWaferCounts() {
    assertThat(gaps(LEAK, wafer("1", 0, 50), wafer("1", 50, 0))).isEmpty();
  }

  @Test
  void diesThatFailedBeforeTheTestLackNothing() {
    ArrayBlock dead = new ArrayBlock().onWafer("2").alike(Subset.HOLDOUT, 0, 100, 0, NONE);

    assertThat(gaps(LEAK, wafer("1", 100, 0), dead)).isEmpty();
  }

  /**
   * The test is given to one die in ten. 0.9 to the 80th is above 0.0001, and to the 90th below.
   */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # dies, some file lacks it, gaps found
          80,     false,              0
          90,     false,              1
          10,     true,               0
          20,     true,               1
          """)
  void aSampledTestIsAbsentOnlyWhereChanceCannotExplainIt(
      int dies, boolean someFileLacksIt, int found) {
    assertThat(gaps(LEAK.patchy(someFileLacksIt), wafer("1", 10, 90), wafer("2", 0, dies)))
        .hasSize(found);
  }
}
