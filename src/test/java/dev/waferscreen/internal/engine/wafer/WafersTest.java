package dev.waferscreen.internal.engine.wafer;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** A task holds 40,000,000 values, which are 200,000 of these dies. */
class WafersTest {
  private static DieTable dies(int dies) {
    List<String> tests = IntStream.range(0, 200).mapToObj(test -> "t" + test).toList();
    Dataset<Row> table =
        TestSpark.session()
            .range(0, dies, 1, 2)
            .selectExpr(tests.stream().map(test -> "double(id) " + test).toArray(String[]::new));
    return new DieTable(table, TestColumns.inColumns(table.schema(), tests), DieKey.of(List.of()));
  }

  @Test
  void aGroupAtTheLimitStaysWhole() {
    assertThat(Wafers.of(dies(200_000), lit(true), true).sizes().values())
        .containsExactly(200_000L);
  }

  @Test
  void aLargerGroupIsCutIntoEvenPiecesAndLosesNoDie() {
    Wafers pieces = Wafers.of(dies(240_000), lit(true), false);

    assertThat(pieces.sizes().values())
        .hasSize(3)
        .allSatisfy(size -> assertThat(size).isBetween(79_000L, 81_000L));
    assertThat(pieces.count()).isEqualTo(240_000);
  }

  @Test
  void manyDiesFromTwoSmallFilesAreSpreadOverManyTasks() {
    assertThat(WaferAssembly.tasks(2, 9_900_000)).isEqualTo(20);
  }

  @Test
  void thereAreNoFewerTasksAfterTheShuffleThanBefore() {
    assertThat(WaferAssembly.tasks(300, 9_900_000)).isEqualTo(300);
  }

  @Test
  void aLargerGroupIsRefusedWhereItMustStayWhole() {
    assertThatThrownBy(() -> Wafers.of(dies(200_001), lit(true), true))
        .hasMessageContainingAll("40,000,200 values on one wafer", "--features");
  }
}
