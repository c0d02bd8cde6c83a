package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.testing.ChangingCluster;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

class DeterministicTablesTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  /** Another value at every call. */
  private static Column counter() {
    UDF0<Integer> next = () -> CALLS.incrementAndGet();
    return udf(next, DataTypes.IntegerType).asNondeterministic().apply();
  }

  private static boolean isCopied(Dataset<Row> table) {
    return SparkJobs.of(() -> DeterministicTables.withSameRows(table)).stream()
        .anyMatch(job -> job.contains("Keeping a table"));
  }

  private final Dataset<Row> plain =
      TestSpark.session().range(0, 20, 1, 2).selectExpr("id", "id % 3 v");
  private final Dataset<Row> shuffled = plain.repartition(2, col("v"));

  @Test
  void aTableThatCannotDifferBetweenPassesIsNotCopied() {
    assertThat(
            List.of(
                plain.withColumn("r", rand().plus(1)),
                plain.sample(0.5).repartition(3),
                plain.randomSplit(new double[] {1, 1})[0],
                shuffled.distinct(),
                shuffled.join(plain, "id"),
                TestSpark.sampleLot().where(rand().lt(0.5))))
        .noneMatch(DeterministicTablesTest::isCopied);
  }

  @Test
  void aTableThatCanDifferIsCopiedOnce() {
    assertThat(
            List.of(
                shuffled.withColumn("r", rand(1)),
                shuffled.where(rand(1).lt(0.5)),
                shuffled.sample(0.5),
                shuffled.limit(5),
                plain.dropDuplicates("v"),
                plain.selectExpr("row_number() over (order by v)"),
                plain.withColumn("label", counter())))
        .allMatch(table -> isCopied(table) && !isCopied(DeterministicTables.withSameRows(table)));
  }

  @Test
  void runsFollowASortInEveryPass() {
    Dataset<Row> sorted =
        TestSpark.session().range(0, 5000, 1, 4).selectExpr("id * 7919 % 5000 v").orderBy("v");
    String coalescing = "spark.sql.adaptive.coalescePartitions.enabled";
    TestSpark.session().conf().set(coalescing, false);
    try {
      DieTable dies =
          new DieTable(
              sorted, TestColumns.inColumns(sorted.schema(), List.of("v")), DieKey.of(List.of()));
      Dataset<Row> runs = BatchKeys.assign(dies, new Batching(List.of(), 500)).table();

      assertThat(runs.where(DieTable.BATCH + " <> string(v div 500 + 1)").count()).isZero();
    } finally {
      TestSpark.session().conf().unset(coalescing);
    }
  }

  @Test
  void aFitDrawsEachDiesSplitOnce() {
    Dataset<Row> lot = TestSpark.smallLot();
    Column split = when(counter().mod(2).equalTo(0), "train").otherwise("tune");
    CALLS.set(0);

    CicModel model =
        new CicClassifier()
            .setInputCols(Lots.tests(lot))
            .setSplitCol("split")
            .fit(lot.repartition(2).withColumn("split", split));

    assertThat(model.cutoff()).isFinite();
    assertThat(CALLS).hasValue(3000);
  }

  @Test
  void numbersAndDrawsStayOnTheirRowsWhileTheClusterChanges() {
    Dataset<Row> lot = TestSpark.smallLot().select("wafer", "x", "y");
    try (ChangingCluster cluster = new ChangingCluster()) {
      for (Dataset<Row> stable :
          List.of(
              DeterministicTables.numbered(lot, DieTable.PREFIX + "number"),
              DeterministicTables.withSameRows(lot.sample(0.5, 1)),
              DeterministicTables.withSameRows(lot.withColumn("draw", rand(1))))) {
        assertThat(Stream.generate(() -> TestSpark.sorted(stable)).limit(3).distinct()).hasSize(1);
      }
      assertThat(cluster.plans()).isPositive();
    }
  }
}
