package dev.waferscreen.ml;

import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import java.util.function.Supplier;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.slf4j.LoggerFactory;

/**
 * How a stage calls the code that it shares with the commands. That code words its refusals for
 * both, and they name options unless the call goes through {@link Refusal#namingParams}. So every
 * public method of a stage that can refuse uses that, directly or through this class.
 */
final class StageCalls {
  private StageCalls() {}

  /** Runs a check that needs no Spark job. */
  static void check(Runnable check) {
    Refusal.namingParams(
        () -> {
          check.run();
          return true;
        });
  }

  /** Runs work whose jobs Spark's UI lists under the action and the stage's uid. */
  static <T> T run(String action, Params stage, Dataset<?> dataset, Supplier<T> work) {
    return JobDescription.during(
        dataset.sparkSession(), action + " " + stage.uid(), () -> Refusal.namingParams(work));
  }

  /** A stage has no report, so its warnings go to the log of its class. */
  static void log(Params stage, Warnings warnings) {
    warnings
        .list()
        .forEach(warning -> LoggerFactory.getLogger(stage.getClass()).warn(warning.text()));
  }
}
