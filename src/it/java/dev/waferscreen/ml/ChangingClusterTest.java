package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.ChangingCluster;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No stage may depend on how Spark splits a scan, which changes when an executor joins. */
class ChangingClusterTest {
  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    TestSpark.smallLot()
        .withColumn("hard_bin", expr("if(pmod(hash(wafer, x, y), 13) = 0, 5, 1)"))
        .repartition(12)
        .write()
        .parquet(folder.resolve("lot").toString());
  }

  @AfterEach
  void allowDiesOnTheDriverAgain() {
    TestSpark.session().conf().unset(DriverDies.MAX_BYTES);
  }

  private static Dataset<Row> lot() {
    return TestSpark.session().read().parquet(folder.resolve("lot").toString());
  }

  static Stream<PipelineStage> stages() {
    String[] tests = Lots.tests(TestSpark.smallLot());
    return Stream.of(
        new OutlierScreen().setInputCols(tests),
        new DriftScaler().setInputCols(tests),
        new CicSelector().setInputCols(tests),
        new CicClassifier().setInputCols(tests).setBatchCols("wafer"),
        new WeightedCicClassifier().setInputCols(tests).setMaxCics(8),
        new JointCicClassifier().setInputCols(tests).setMaxCics(8));
  }

  @ParameterizedTest
  @MethodSource("stages")
  void aStageGivesTheSameRows(PipelineStage stage) {
    Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {stage});
    List<String> steady = TestSpark.sorted(pipeline.fit(lot()).transform(lot()));
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 0);
    try (ChangingCluster cluster = new ChangingCluster()) {
      Dataset<Row> result = pipeline.fit(lot()).transform(lot());
      assertThat(TestSpark.sorted(result)).isEqualTo(steady);
      assertThat(TestSpark.sorted(result.where("x > -999"))).isEqualTo(steady);
      assertThat(cluster.plans()).isGreaterThan(3);
    }
  }

  @Test
  void aDieWithoutCoordinatesStaysInItsBatch() {
    Dataset<Row> lot = lot().drop("x", "y");
    CicClassifier stage = new CicClassifier().setInputCols(Lots.tests(lot)).setBatchSize(500);
    List<String> steady = TestSpark.sorted(stage.fit(lot).transform(lot));
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 0);
    try (ChangingCluster cluster = new ChangingCluster()) {
      assertThat(TestSpark.sorted(stage.fit(lot).transform(lot))).isEqualTo(steady);
      assertThat(cluster.plans()).isGreaterThan(3);
    }
  }
}
