package dev.waferscreen.internal.engine.pass;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The Hadoop settings under which Spark's own readers and writers open files. */
public final class HadoopSettings {
  private HadoopSettings() {}

  /** A copy of the context's settings, with those of {@code spark.conf.set} on top. */
  public static Configuration of(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }
}
