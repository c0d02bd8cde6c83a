package example;

import dev.waferscreen.ml.CicModel;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.StructType;

/** Scores wafers as their Parquet files arrive. */
public final class ScoreStream {
  private ScoreStream() {}

  /** The checkpoint and the file sink together write each die once, across restarts. */
  public static StreamingQuery start(
      SparkSession spark, CicModel model, StructType schema, String incoming, String out)
      throws TimeoutException {
    return model
        .transform(spark.readStream().schema(schema).parquet(incoming))
        .select("lot", "wafer", "x", "y", "score", "prediction")
        .writeStream()
        .option("checkpointLocation", out + "/checkpoint")
        .format("parquet")
        .start(out + "/scores");
  }
}
