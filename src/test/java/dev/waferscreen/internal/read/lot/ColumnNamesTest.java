package dev.waferscreen.internal.read.lot;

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

class ColumnNamesTest {
  @Test
  void knowsBookkeeping() {
    assertThat(
            "T_TIME,Test Time (ms),TEST_NUM,TOTAL_TESTS,BIN_DESC,PASSFG,Touchdown #,Seq No,hard_bin@CP2,tester_verdict@25C,T_TIME[ms]@CP2,TIME@CP1,site#2"
                .split(","))
        .allMatch(ColumnNames::isBookkeeping);
  }

  @Test
  void keepsMeasurements() {
    assertThat("rise_time,Id(mA),Id@5V,Time (ns),td,idd@CP2,start_time,bin_voltage,x".split(","))
        .noneMatch(ColumnNames::isBookkeeping);
  }

  @Test
  void fallsBackWhereAFileLacksTheNamedColumn() {
    assertThat(ColumnNames.find(List.of("LOT_ID", "a"), Map.of(DieColumn.LOT, "batch")))
        .isEqualTo(Map.of(DieColumn.LOT, "LOT_ID"));
    assertThat(ColumnNames.find(List.of("LOT_ID", "a"), Map.of(DieColumn.LOT, "none"))).isEmpty();
  }

  private static Set<String> notTests(String names, DataType type) {
    return ColumnNames.notTests(
        Stream.of(names.split(",")).map(name -> ColumnMetadata.of(name, type)).toList());
  }

  @Test
  void idsCountsConditionsAndOtherCoordinatesAreNoTests() {
    String names =
        "Data_Num,File ID,Slot,Probe Card No,Chuck Temp"
            + " (C),TST_TEMP,Col,Row,Die_X_Index,Die_Y_Index,Fuse_ID,RingNo";

    assertThat(notTests(names, DataTypes.LongType)).containsExactlyInAnyOrder(names.split(","));
  }

  @Test
  void measurementsWithLikeNamesStayTests() {
    assertThat(
            notTests(
                "nmos_Id,tempco,temp_sensor,Edges_X_Index,Edges_Y_Index,x_index",
                DataTypes.DoubleType))
        .isEmpty();
    assertThat(notTests("trim_code,bad_blocks,grid,mono", DataTypes.LongType)).isEmpty();
  }
}
