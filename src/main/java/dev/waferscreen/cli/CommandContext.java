package dev.waferscreen.cli;

import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Warnings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.IOFunction;
import org.apache.spark.sql.SparkSession;

/**
 * What a command gets besides its options: a Spark session on demand, and somewhere to put its
 * warnings and its progress.
 */
record CommandContext(Invocation invocation, Warnings warnings, PrintWriter err) {
  /** Runs in the JVM's Spark session, or else in a new one that is stopped afterwards. */
  <T> T inSpark(IOFunction<Job, T> work) throws IOException {
    if (SparkSession.getDefaultSession().isDefined()) {
      return run(work, SparkSession.getDefaultSession().get());
    }
    err.println("Starting Spark");
    try (SparkSession spark = SparkSessions.start("waferscreen " + invocation.command())) {
      return run(work, spark);
    }
  }

  private <T> T run(IOFunction<Job, T> work, SparkSession spark) throws IOException {
    ProgressLine line =
        new ProgressLine(err, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    // Java cannot tell whether its error stream is a terminal, so the launcher says it.
    if ("true".equals(System.getenv("WAFERSCREEN_TERMINAL")) && !SparkSessions.showsLog()) {
      spark.sparkContext().addSparkListener(line.start());
    }
    try (line) {
      return work.apply(new Job(spark, invocation, warnings, line::phase));
    } finally {
      spark.sparkContext().removeSparkListener(line);
      spark.sparkContext().setJobDescription(null);
    }
  }
}
