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
    return CheckedParams.size(
        this,
        "trainDefective",
        "How many defective dies to learn from, as a count such as 2 or a share such as 20%. The"
            + " rest tune the cutoffs. Unless it is set, the paper's method takes 50%. The other"
            + " methods take all, or 80% where each class has 1,000 dies or more.");
  }

  /** Gets {@link #trainDefective()}. */
  default String getTrainDefective() {
    return getOrDefault(trainDefective());
  }

  /** Sets {@link #trainDefective()}. */
  default T setTrainDefective(String value) {
    return StageParams.set(this, trainDefective(), value);
  }

  /** How many good dies train: a count or a share. */
  default Param<String> trainGood() {
    return CheckedParams.size(
        this,
        "trainGood",
        "How many good dies to learn from, as a count such as 50 or a share such as 10%. Unless it"
            + " is set, the paper's method takes 10%. The other methods take all, or 80% where each"
            + " class has 1,000 dies or more.");
  }

  /** Gets {@link #trainGood()}. */
  default String getTrainGood() {
    return getOrDefault(trainGood());
  }

  /** Sets {@link #trainGood()}. */
  default T setTrainGood(String value) {
    return StageParams.set(this, trainGood(), value);
  }

  /** The column of your own split, in place of the sample sizes; none by default. */
  default Param<String> splitCol() {
    return new Param<>(
        this,
        "splitCol",
        "A column with your own split, in place of trainDefective and trainGood. Each labelled die"
            + " needs the word train, pattern, tune or holdout there. Holdout dies have no effect"
            + " on the model. With an empty name, the split is drawn.");
  }

  /** Gets {@link #splitCol()}. */
  default String getSplitCol() {
    return getOrDefault(splitCol());
  }

  /** Sets {@link #splitCol()}. */
  default T setSplitCol(String value) {
    return StageParams.set(this, splitCol(), value);
  }

  /** The seed of every random draw; 1 by default. */
  default LongParam seed() {
    return new LongParam(
        this,
        "seed",
        "The seed of every random draw. The same seed and dies give the same model, however the"
            + " table is partitioned.");
  }

  /** Gets {@link #seed()}. */
  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  /** Sets {@link #seed()}. */
  default T setSeed(long value) {
    return StageParams.set(this, seed(), value);
  }
}
