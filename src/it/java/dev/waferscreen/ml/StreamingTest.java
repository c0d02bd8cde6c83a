package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.StructType;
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
    Method start =
        example()
            .getMethod(
                "start",
                SparkSession.class,
                CicModel.class,
                StructType.class,
                String.class,
                String.class);

    for (String wafers : List.of("wafer <= 2", "wafer > 2")) {
      lot.where(wafers).write().mode("append").parquet(incoming);
      StreamingQuery query =
          (StreamingQuery)
              start.invoke(null, spark, model, lot.schema(), incoming, folder.toString());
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

  /** Compiled for the Spark that runs, since Spark 4 cannot link 3.5's options of a stream. */
  private Class<?> example() throws IOException {
    String[] arguments = {
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      folder.toString(),
      "docs/examples/src/main/java/example/ScoreStream.java"
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    byte[] code = Files.readAllBytes(folder.resolve("example/ScoreStream.class"));
    return new ClassLoader(getClass().getClassLoader()) {
      Class<?> define() {
        return defineClass(null, code, 0, code.length);
      }
    }.define();
  }
}
