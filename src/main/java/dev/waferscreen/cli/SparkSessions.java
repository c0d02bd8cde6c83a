package dev.waferscreen.cli;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Starts Spark with defaults that suit the commands. The user's own settings always win. */
final class SparkSessions {
  /** The environment variable with the level of Spark's log. */
  static final String LOG = "WAFERSCREEN_LOG";

  private SparkSessions() {}

  static SparkSession start(String name) {

    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.master", "local[*]")
            .setIfMissing("spark.app.name", name)
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            // With thousands of columns, inferring constraints takes longer than the job.
            .setIfMissing("spark.sql.constraintPropagation.enabled", "false")
            // The JIT skips methods of over 8,000 bytes, which Spark generates for a hundred Cics.
            .setIfMissing("spark.sql.codegen.hugeMethodLimit", "8000");
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false")
          // A task that runs out of memory would end the JVM before we could say so.
          .setIfMissing("spark.executor.killOnFatalError.depth", "0")
          // Each sort and join would start by clearing a page of 64 MB.
          .setIfMissing("spark.buffer.pageSize", "4m")
          // On one machine, listing the files in a job of their own only adds its start-up.
          .setIfMissing("spark.sql.sources.parallelPartitionDiscovery.threshold", "10000")
          .setIfMissing(
              "spark.sql.shuffle.partitions",
              Integer.toString(2 * Runtime.getRuntime().availableProcessors()));
    }
    if (System.getProperty("log4j2.configurationFile") == null
        && !conf.get("spark.submit.deployMode", "client").equals("cluster")) {
      conf.setIfMissing(
          "spark.log.level",
          Objects.requireNonNullElse(System.getenv(LOG), "off").toUpperCase(Locale.ROOT));
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  static boolean showsLog() {
    return System.getenv(LOG) != null;
  }

  /** The Hadoop settings for files that are read before Spark starts, or without it. */
  static Configuration hadoop() {
    Configuration hadoop = new Configuration();
    Stream.of(new SparkConf().getAllWithPrefix("spark.hadoop."))
        .forEach(setting -> hadoop.set(setting._1(), setting._2()));
    return hadoop;
  }
}
