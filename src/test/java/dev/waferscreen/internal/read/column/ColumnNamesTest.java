package dev.waferscreen.internal.read.column;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnNamesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "T_TIME",
        "Test Time (ms)",
        "TEST_NUM",
        "TOTAL_TESTS",
        "BIN_DESC",
        "PASSFG",
        "Touchdown #",
        "Seq No",
        "hard_bin@CP2",
        "tester_verdict@25C",
        "T_TIME[ms]@CP2",
        "TIME@CP1",
        "site#2"
      })
  void timesCountsAndBinsAreBookkeeping(String name) {
    assertThat(ColumnNames.isBookkeeping(name)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rise_time",
        "Id(mA)",
        "Id@5V",
        "Time (ns)",
        "td",
        "idd@CP2",
        "start_time",
        "bin_voltage",
        "x"
      })
  void measurementsWithSimilarNamesAreNoBookkeeping(String name) {
    assertThat(ColumnNames.isBookkeeping(name)).isFalse();
  }

  @Test
  void aFileThatLacksTheNamedColumnKeepsItsUsualOne() {
    assertThat(ColumnNames.find(List.of("LOT_ID", "a"), Map.of(DieColumn.LOT, "batch")))
        .isEqualTo(Map.of(DieColumn.LOT, "LOT_ID"));
  }

  @Test
  void noneSwitchesTheUsualColumnOff() {
    assertThat(ColumnNames.find(List.of("LOT_ID", "a"), Map.of(DieColumn.LOT, "none"))).isEmpty();
  }

  private static Set<String> notTests(DataType type, String... names) {
    return ColumnNames.notTests(
        Stream.of(names).map(name -> ColumnMetadata.of(name, type)).toList());
  }

  @Test
  void idsCountsConditionsAndOtherCoordinatesAreNoTests() {
    String[] names = {
      "Data_Num",
      "File ID",
      "Slot",
      "Probe Card No",
      "Chuck Temp (C)",
      "TST_TEMP",
      "Col",
      "Row",
      "Die_X_Index",
      "Die_Y_Index",
      "Fuse_ID",
      "RingNo"
    };
    assertThat(notTests(DataTypes.LongType, names)).containsExactlyInAnyOrder(names);
  }

  @Test
  void fractionsWithSimilarNamesStayTests() {
    String[] names = {
      "nmos_Id", "tempco", "temp_sensor", "Edges_X_Index", "Edges_Y_Index", "x_index"
    };
    assertThat(notTests(DataTypes.DoubleType, names)).isEmpty();
  }

  @Test
  void wholeNumbersThatOnlyEndLikeAnIdStayTests() {
    assertThat(notTests(DataTypes.LongType, "trim_code", "bad_blocks", "grid", "mono")).isEmpty();
  }
}
