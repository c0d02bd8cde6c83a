package dev.waferscreen.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** The jobs that some work makes on the tests' Spark. */
public final class SparkJobs {
  private SparkJobs() {}

  /** The description of each. */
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

  /** Left alone, Spark gives up after ten seconds. */
  private static void awaitEvents(SparkContext spark) {
    try {
      spark.listenerBus().waitUntilEmpty(TimeUnit.HOURS.toMillis(1));
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    }
  }
}
