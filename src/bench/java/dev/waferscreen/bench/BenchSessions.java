package dev.waferscreen.bench;

import org.apache.spark.sql.SparkSession;

/** Spark for the benchmarks: all cores, on loopback. */
final class BenchSessions {
  private BenchSessions() {}

  static SparkSession local() {
    return SparkSession.builder()
        .master("local[*]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", Runtime.getRuntime().availableProcessors())
        .getOrCreate();
  }
}
