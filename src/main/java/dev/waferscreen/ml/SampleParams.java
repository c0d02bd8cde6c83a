package dev.waferscreen.ml;

import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Params that say which dies train.
 *
 * @param <T> the stage, for chained setters
 */
public interface SampleParams<T extends Params> extends TuneParams<T>, DriftParams<T> {

  /** How many defective dies train: a count such as {@code 2}, or a share such as {@code 20%}. */
  default Param<String> trainDefective() {
    return new Param<>(this, "trainDefective", "defective training dies, such as 2 or 20%");
  }

  default String getTrainDefective() {
    return getOrDefault(trainDefective());
  }

  default T setTrainDefective(String value) {
    return Stages.set(this, trainDefective(), value);
  }

  /** How many good dies train: a count or a share. */
  default Param<String> trainGood() {
    return new Param<>(this, "trainGood", "good training dies, such as 50 or 10%");
  }

  default String getTrainGood() {
    return getOrDefault(trainGood());
  }

  default T setTrainGood(String value) {
    return Stages.set(this, trainGood(), value);
  }

  /**
   * Your own split, in place of the sample sizes: a column of the words {@code train}, {@code
   * pattern}, {@code tune} and {@code holdout}. Holdout dies touch nothing.
   */
  default Param<String> splitCol() {
    return new Param<>(
        this, "splitCol", "column of train, pattern, tune or holdout; empty to draw");
  }

  default String getSplitCol() {
    return getOrDefault(splitCol());
  }

  default T setSplitCol(String value) {
    return Stages.set(this, splitCol(), value);
  }

  /** Seeds every draw; 1 by default. */
  default LongParam seed() {
    return new LongParam(this, "seed", "seed of the samples");
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  default T setSeed(long value) {
    return Stages.set(this, seed(), value);
  }
}
