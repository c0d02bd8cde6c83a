package dev.waferscreen.internal.engine;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.domain.DieKey;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import java.util.Map;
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
  void aLargerGroupIsCutIntoLikePartsAndLosesNoDie() {
    Wafers parts = Wafers.of(dies(240_000), lit(true), false);

    assertThat(parts.sizes().values())
        .hasSize(3)
        .allSatisfy(size -> assertThat(size).isBetween(79_000L, 81_000L));
    assertThat(parts.sizes().values().stream().mapToLong(size -> size).sum()).isEqualTo(240_000);
  }

  @Test
  void manyDiesFromTwoSmallFilesAreSpreadOverManyTasks() {
    Wafers wafers = new Wafers(dies(1), lit(""), Map.of("one", 4_000_000L, "other", 5_900_000L));

    assertThat(wafers.tasks(2)).isEqualTo(20);
    assertThat(wafers.tasks(300)).isEqualTo(300);
  }

  @Test
  void aLargerGroupIsRefusedWhereItMustStayWhole() {
    assertThatThrownBy(() -> Wafers.of(dies(200_001), lit(true), true))
        .hasMessageContainingAll("40,000,200 values on one wafer", "--features");
  }
}
