package dev.waferscreen.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** Records the jobs that some work starts on the tests' Spark. */
public final class SparkJobs {
  private SparkJobs() {}

  /** The description of each job, in order. */
  public static List<String> of(Runnable work) {
    SparkContext spark = TestSpark.session().sparkContext();
    List<String> seen = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart job) {
            seen.add(job.properties().getProperty("spark.job.description", ""));
          }
        };
    awaitEvents(spark);
    spark.addSparkListener(listener);
    try {
      work.run();
      awaitEvents(spark);
    } finally {
      spark.removeSparkListener(listener);
    }
    return seen;
  }

  /** Spark's own timeout of ten seconds is too short for a busy machine. */
  private static void awaitEvents(SparkContext spark) {
    try {
      spark.listenerBus().waitUntilEmpty(TimeUnit.HOURS.toMillis(1));
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    }
  }
}
