package dev.waferscreen.bench;

import org.apache.spark.sql.SparkSession;

/**
 * The peer of the {@code run} command: a whole job around MLlib's LogisticRegression, which writes
 * its predictions.
 */
public final class LogisticJob {
  private LogisticJob() {}

  /**
   * Takes a lot and a folder to write. LogisticRegression caches its own input, so a second cache
   * would only slow it.
   */
  public static void main(String[] args) {
    try (SparkSession spark = BenchSessions.local()) {
      Workloads.scored(Peer.LOGISTIC_REGRESSION, Workloads.assembled(spark.read().parquet(args[0])))
          .write()
          .mode("overwrite")
          .parquet(args[1]);
      System.out.println("holdout kappa " + Workloads.tune(spark.read().parquet(args[1])).kappa());
    }
  }
}
