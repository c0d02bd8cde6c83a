package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How many jobs a fit takes, and which columns scoring reads. */
class SparkCostTest {
  @TempDir Path folder;

  private final SparkSession spark = TestSpark.session();

  private int jobs(int tests, int diesPerWafer) {
    String lot = folder.resolve("lot" + tests).toString();
    SimulateCommand.dies(
            spark, new Simulation(2000, tests, diesPerWafer, Simulation.Defects.CLAMP, 0, 1, 0))
        .write()
        .parquet(lot);
    SparkSession large = spark.newSession();
    large.conf().set(DriverDies.MAX_BYTES, 0);
    Dataset<Row> table = large.read().parquet(lot);
    CicClassifier classifier =
        new CicClassifier().setInputCols(Lots.tests(table)).setBatchCols("wafer");
    return SparkJobs.of(() -> classifier.fit(table)).size();
  }

  @Test
  void fitsInSevenJobsWhateverTheTestsAndWafers() {
    assertThat(jobs(5, 1000)).isEqualTo(7);
    assertThat(jobs(120, 20)).isEqualTo(7);
  }

  @Test
  void scoringReadsOnlyTheCicsAndTheKey() {
    Dataset<Row> lot = TestSpark.sampleLot();
    CicModel model =
        new CicClassifier().setInputCols(Lots.tests(lot)).setTop(3).setBatchCols("wafer").fit(lot);

    SparkPlan scan =
        model
            .transform(lot)
            .select("prediction")
            .queryExecution()
            .sparkPlan()
            .find(plan -> plan instanceof FileSourceScanExec)
            .get();

    assertThat(scan.schema().fieldNames())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of("lot", "wafer"), TestSpark.sorted(model.cics(), "test").stream())
                .toList());
  }
}
