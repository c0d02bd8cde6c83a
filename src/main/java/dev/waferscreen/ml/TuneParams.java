package dev.waferscreen.ml;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * Params that say what is known of each die, and how cutoffs are chosen from it. A model reads them
 * only when it is retuned.
 *
 * @param <T> the stage, for chained setters
 */
public interface TuneParams<T extends Params> extends InputParams<T> {

  /** Numeric or boolean: 1 for defective, 0 for good, null for unknown. */
  default Param<String> labelCol() {
    return new Param<>(this, "labelCol", "1 for defective, 0 for good, null for unknown");
  }

  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  default T setLabelCol(String value) {
    return Stages.set(this, labelCol(), value);
  }

  /**
   * What cutoffs are chosen for: {@code kappa} (the default), {@code accuracy}, {@code naive},
   * {@code midpoint}, {@code fixed:CUTOFF}, {@code cost:ESCAPE:OVERKILL} or {@code budget:SHARE}.
   */
  default Param<String> objective() {
    return new Param<>(
        this,
        "objective",
        "kappa, accuracy, naive, midpoint, fixed:CUTOFF, cost:ESCAPE:OVERKILL or budget:SHARE");
  }

  default String getObjective() {
    return getOrDefault(objective());
  }

  default T setObjective(String value) {
    return Stages.set(this, objective(), value);
  }

  /**
   * Columns whose values form batches with a cutoff each; none by default. The word {@code wafer}
   * stands for {@code lotCol} and {@code waferCol} together, and {@code lot} for {@code lotCol}.
   */
  default StringArrayParam batchCols() {
    return new StringArrayParam(this, "batchCols", "columns whose values form the batches");
  }

  default String[] getBatchCols() {
    return getOrDefault(batchCols());
  }

  default T setBatchCols(String... value) {
    return Stages.set(this, batchCols(), value);
  }

  /** Gives each run of this many consecutive dies a cutoff; 0, the default, for none. */
  default LongParam batchSize() {
    return new LongParam(this, "batchSize", "consecutive dies in a batch; 0 for none");
  }

  default long getBatchSize() {
    return (long) getOrDefault(batchSize());
  }

  default T setBatchSize(long value) {
    return Stages.set(this, batchSize(), value);
  }

  /**
   * Columns that put the dies of a wafer in test order, for {@code batchSize}. By default dies go
   * by their coordinates, and then as the DataFrame has them.
   */
  default StringArrayParam orderCols() {
    return new StringArrayParam(this, "orderCols", "columns that put a wafer's dies in test order");
  }

  default String[] getOrderCols() {
    return getOrDefault(orderCols());
  }

  default T setOrderCols(String... value) {
    return Stages.set(this, orderCols(), value);
  }

  /** The tune dies of each class that a batch needs for a cutoff of its own; 1 by default. */
  default IntParam minBatchLabels() {
    return new IntParam(
        this, "minBatchLabels", "tune dies of each class that a batch needs for its own cutoff");
  }

  default int getMinBatchLabels() {
    return (int) getOrDefault(minBatchLabels());
  }

  default T setMinBatchLabels(int value) {
    return Stages.set(this, minBatchLabels(), value);
  }
}
