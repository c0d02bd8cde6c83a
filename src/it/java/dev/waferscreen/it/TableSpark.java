package dev.waferscreen.it;

import dev.waferscreen.testing.TestSpark;
import org.apache.spark.sql.SparkSession;

/** The tests' Spark with Delta, whose extension can only be given to a new session. */
final class TableSpark {
  private TableSpark() {}

  /** The caller stops it, so that later tests get a plain one. */
  static SparkSession start() {
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    return TestSpark.builder()
        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.sql.codegen.wholeStage", false)
        .getOrCreate();
  }
}
