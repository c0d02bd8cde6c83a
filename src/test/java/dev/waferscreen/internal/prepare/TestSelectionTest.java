package dev.waferscreen.internal.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.testing.Reading;
import dev.waferscreen.testing.SmallLots;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestSelectionTest {
  private final RawDies table =
      SmallLots.of(
          "x int, hard_bin int, operator string, test_time double, `1_vdd` double, `20_idd` double,"
              + " `3_leak` double");

  private static List<String> tests(RawDies table, String option, String before, String label) {
    ResolvedDies dies =
        new ResolvedDies(table, Map.of(), List.of("CP1", "CP2"), Set.of(), List.of());
    return TestSelection.of(dies, Reading.options(option), before, label);
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', 1_vdd 20_idd 3_leak",
    "features=*dd, '', 1_vdd 20_idd",
    "exclude=*dd, '', 3_leak",
    "features=test_time, '', test_time",
    "'', 3, 1_vdd 20_idd",
    "'', 20_IDD, 1_vdd"
  })
  void takesTheWantedMeasurementsThatRanEarlyEnough(String option, String before, String tests) {
    assertThat(tests(table, option, before, "")).containsExactly(tests.split(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "features=hard_bin, '', Cannot use 'hard_bin' in --features",
    "'', 1, Cannot find a numeric test before '1'",
    "'', 2, Cannot find the --before test '2'"
  })
  void refusesWhatLeavesNoTestOrGivesTheLabelAway(String option, String before, String message) {
    assertThatThrownBy(() -> tests(table, option, before, "")).hasMessageContaining(message);
  }

  @Test
  void theVerdictOfAStepIsPredictedFromEarlierStepsOnly() {
    RawDies steps = SmallLots.of("`hard_bin@CP2` int, cold double, hot double");
    Metadata late =
        ColumnMetadata.of(TestDefinition.of("hot", "").inStep("CP2"), DataTypes.DoubleType)
            .metadata();

    assertThat(
            tests(steps.withTable(steps.table().withMetadata("hot", late)), "", "", "hard_bin@CP2"))
        .containsExactly("cold");
  }

  @Test
  void saysWhyEachOtherColumnIsNoTest() {
    assertThat(TestSelection.leftOut(table, Reading.options("exclude=20_idd"), List.of("1_vdd")))
        .containsExactly(
            entry("operator", "it is not numeric"),
            entry(
                "test_time",
                "its name says that it is a bin, a place, a condition, a time, a count or an id"),
            entry("20_idd", "by --features or --exclude"),
            entry("3_leak", "it was run too late to predict the label"));
  }
}
