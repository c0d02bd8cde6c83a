package dev.waferscreen.internal.engine.pass;

import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** Names Spark's jobs in its UI and event log. */
public final class JobDescription {
  private static final String PROPERTY = "spark.job.description";

  private JobDescription() {}

  /** Names this thread's jobs from now on. */
  public static void set(SparkSession spark, String what) {
    spark.sparkContext().setJobDescription("Waferscreen: " + what);
  }

  /** Names the jobs of some work, and then gives the caller's description back. */
  public static <T> T during(SparkSession spark, String what, Supplier<T> work) {
    String before = spark.sparkContext().getLocalProperty(PROPERTY);
    set(spark, what);
    try {
      return work.get();
    } finally {
      spark.sparkContext().setLocalProperty(PROPERTY, before);
    }
  }
}
