package dev.waferscreen.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputGroupsTest {
  @TempDir Path folder;
  private final SparkSession spark = TestSpark.session();

  @ParameterizedTest
  @CsvSource({
    "_delta_log/00000000000000000000.json, Delta is not on the class path",
    "metadata/v1.metadata.json, it is an Iceberg table",
    ".hoodie/hoodie.properties, it is a Hudi table"
  })
  void refusesATableThatItCannotReadHoweverItIsReached(String log, String cause)
      throws IOException {
    assumeTrue(
        !cause.contains("Delta")
            || getClass().getResource("/io/delta/tables/DeltaTable.class") == null);
    Path table = folder.resolve("table");
    for (Path file : List.of(table.resolve(log), table.resolve("lot=A/a.parquet"))) {
      Files.createDirectories(file.getParent());
      Files.createFile(file);
    }

    for (String input : List.of("", "/table", "/table/lot=A", "/table/*/*.parquet")) {
      assertThatThrownBy(() -> Lots.read(spark, folder + input))
          .hasMessageContaining(table + ": ")
          .hasMessageContaining(cause);
    }
    assertThat(Cli.refused("inspect", table)).contains(cause);
  }

  @Test
  void readsOnlyWhatAStreamHasCommitted() throws Exception {
    String source = folder.resolve("source").toString();
    String sink = folder.resolve("the sink").toString();
    spark.range(0, 3, 1, 1).selectExpr("'007' lot", "double(id) v").write().parquet(source);
    // Spark 4 cannot link the DataStreamWriter.option of 3.5.
    var streaming = spark.newSession();
    streaming.conf().set("spark.sql.streaming.checkpointLocation", folder + "/checkpoint");
    streaming
        .readStream()
        .schema("lot string, v double")
        .parquet(source)
        .writeStream()
        .partitionBy("lot")
        .trigger(Trigger.AvailableNow())
        .start(sink)
        .awaitTermination();
    Files.writeString(Path.of(sink, "lot=007", "part-of-a-failed-task.parquet"), "PAR1");

    for (String input : List.of(sink, sink + "/lot=007", sink + "/*/*.parquet")) {
      assertThat(TestSpark.sorted(Lots.read(spark, input)))
          .containsExactly("007,0.0", "007,1.0", "007,2.0");
    }
  }
}
