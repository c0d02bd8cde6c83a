package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import example.ScoreStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamingTest {
  @TempDir Path folder;

  @Test
  void theExampleLosesAndDoublesNoDieAcrossACrash() throws Exception {
    SparkSession spark = TestSpark.session();
    Dataset<Row> lot = TestSpark.smallLot();
    CicModel model =
        new CicClassifier().setInputCols(Lots.tests(lot)).setTop(5).setBatchCols("wafer").fit(lot);
    String incoming = folder.resolve("incoming").toString();

    for (String wafers : List.of("wafer <= 2", "wafer > 2")) {
      lot.where(wafers).write().mode("append").parquet(incoming);
      StreamingQuery query =
          ScoreStream.start(spark, model, lot.schema(), incoming, folder.toString());
      query.processAllAvailable();
      query.stop();
      // As if the driver had died after it wrote the first batch, and before it noted that.
      Files.deleteIfExists(folder.resolve("checkpoint/commits/0"));
      Files.deleteIfExists(folder.resolve("checkpoint/commits/.0.crc"));
    }

    assertThat(TestSpark.sorted(spark.read().parquet(folder.resolve("scores").toString())))
        .isEqualTo(
            TestSpark.sorted(
                model.transform(lot), "lot", "wafer", "x", "y", "score", "prediction"));
  }
}
