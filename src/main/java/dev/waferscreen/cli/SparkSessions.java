package dev.waferscreen.cli;

import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Warnings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Spark for one command. What the user has set is never changed. */
final class SparkSessions {
  /** The environment variable with the level of Spark's log. */
  static final String LOG = "WAFERSCREEN_LOG";

  private SparkSessions() {}

  /** A command that needs Spark. */
  interface Work<T> {
    T run(Job job) throws IOException;
  }

  /** One call of a command, with what it tells the user on the way. */
  record Call(Invocation invocation, Warnings warnings, PrintWriter err) {
    /** Runs in the session that there is, or else in one of its own. */
    <T> T inSpark(Work<T> work) throws IOException {
      if (SparkSession.getDefaultSession().isDefined()) {
        return run(work, SparkSession.getDefaultSession().get());
      }
      err.println("Starting Spark");
      try (SparkSession spark = start("waferscreen " + invocation.command())) {
        return run(work, spark);
      }
    }

    private <T> T run(Work<T> work, SparkSession spark) throws IOException {
      ProgressLine line =
          new ProgressLine(err, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
      if (isTerminal()) {
        spark.sparkContext().addSparkListener(line.start());
      }
      try (line) {
        return work.run(new Job(spark, invocation, warnings, line::step));
      } finally {
        spark.sparkContext().removeSparkListener(line);
        spark.sparkContext().setJobDescription(null);
      }
    }
  }

  static SparkSession start(String name) {
    return SparkSession.builder().config(settings(name)).getOrCreate();
  }

  private static SparkConf settings(String name) {
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.master", "local[*]")
            .setIfMissing("spark.app.name", name)
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            // With thousands of columns, inferring constraints takes longer than the job.
            .setIfMissing("spark.sql.constraintPropagation.enabled", "false")
            // The JVM never compiles a longer method, such as Spark generates for a hundred Cics.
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
    return conf;
  }

  /** Java cannot tell whether its error stream is a terminal, so the launcher says it. */
  private static boolean isTerminal() {
    return "true".equals(System.getenv("WAFERSCREEN_TERMINAL")) && !showsLog();
  }

  static boolean showsLog() {
    return System.getenv(LOG) != null;
  }

  /** For files that are read before Spark starts, or without it. */
  static Configuration hadoop() {
    Configuration hadoop = new Configuration();
    Stream.of(new SparkConf().getAllWithPrefix("spark.hadoop."))
        .forEach(setting -> hadoop.set(setting._1(), setting._2()));
    return hadoop;
  }
}
