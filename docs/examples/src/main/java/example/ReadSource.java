package example;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads STDF through the data source. */
public final class ReadSource {
  private ReadSource() {}

  public static Dataset<Row> firstTests(SparkSession spark, String path) {
    return spark.read().format("waferscreen").option("retest", "first").load(path);
  }
}
