package dev.waferscreen.ml;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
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

  /** The column with 1 for defective, 0 for good and null for unknown; {@code label} by default. */
  default Param<String> labelCol() {
    return new Param<>(
        this,
        "labelCol",
        "The numeric or boolean column that is 1 for a defective die, 0 for a good one, and null"
            + " where that is not known.");
  }

  /** Gets {@link #labelCol()}. */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** Sets {@link #labelCol()}. */
  default T setLabelCol(String value) {
    return StageParams.set(this, labelCol(), value);
  }

  /** What cutoffs are chosen for, such as {@code kappa} (the default) or {@code cost:100:1}. */
  default Param<String> objective() {
    return CheckedParams.text(
        this,
        "objective",
        "What a cutoff is chosen for. kappa and accuracy maximize that figure. cost:ESCAPE:OVERKILL"
            + " minimizes the cost at two prices, as in cost:100:1. budget:SHARE catches most"
            + " within a yield loss, as in budget:0.5%. midpoint is half the sum of the mean scores"
            + " of defective and good dies, and naive is half their difference. fixed:CUTOFF is the"
            + " number that you give.",
        Objective::parse);
  }

  /** Gets {@link #objective()}. */
  default String getObjective() {
    return getOrDefault(objective());
  }

  /** Sets {@link #objective()}. */
  default T setObjective(String value) {
    return StageParams.set(this, objective(), value);
  }

  /** The columns whose values form batches with a cutoff each; none by default. */
  default StringArrayParam batchCols() {
    return new StringArrayParam(
        this,
        "batchCols",
        "Gives a cutoff to each batch of dies that agree in these columns. The word wafer stands"
            + " for lotCol and waferCol together, and lot for lotCol. Do not set batchSize as"
            + " well.");
  }

  /** Gets {@link #batchCols()}. */
  default String[] getBatchCols() {
    return getOrDefault(batchCols());
  }

  /** Sets {@link #batchCols()}. */
  default T setBatchCols(String... value) {
    return StageParams.set(this, batchCols(), value);
  }

  /** The number of consecutive dies that share a cutoff; 0, the default, for all. */
  default LongParam batchSize() {
    return CheckedParams.count(
        this,
        "batchSize",
        "Gives a cutoff to each run of this many consecutive dies, in place of batchCols. With 0,"
            + " no runs are formed.");
  }

  /** Gets {@link #batchSize()}. */
  default long getBatchSize() {
    return (long) getOrDefault(batchSize());
  }

  /** Sets {@link #batchSize()}. */
  default T setBatchSize(long value) {
    return StageParams.set(this, batchSize(), value);
  }

  /** The columns that put a wafer's dies in test order, for {@code batchSize}. */
  default StringArrayParam orderCols() {
    return new StringArrayParam(
        this,
        "orderCols",
        "The columns that put the dies of a wafer in test order, for batchSize. Without any, dies"
            + " go by their coordinates, and then in the order of the DataFrame.");
  }

  /** Gets {@link #orderCols()}. */
  default String[] getOrderCols() {
    return getOrDefault(orderCols());
  }

  /** Sets {@link #orderCols()}. */
  default T setOrderCols(String... value) {
    return StageParams.set(this, orderCols(), value);
  }

  /** The tuning dies of each class that a batch needs for its own cutoff; 1 by default. */
  default IntParam minBatchLabels() {
    return CheckedParams.range(
        this,
        "minBatchLabels",
        "How many tuning dies of each class a batch needs for a cutoff of its own, at least 1. A"
            + " batch with fewer takes the overall cutoff. At 1 and with pooling auto, dies of one"
            + " class are enough.",
        1,
        Integer.MAX_VALUE);
  }

  /** Gets {@link #minBatchLabels()}. */
  default int getMinBatchLabels() {
    return (int) getOrDefault(minBatchLabels());
  }

  /** Sets {@link #minBatchLabels()}. */
  default T setMinBatchLabels(int value) {
    return StageParams.set(this, minBatchLabels(), value);
  }

  /**
   * How a batch's cutoff is chosen: {@code auto} or {@code none}. The default is {@code none} for a
   * {@link CicClassifier} and its models, and otherwise {@code auto}.
   */
  default Param<String> pooling() {
    return CheckedParams.choice(
        this,
        "pooling",
        "How a batch's cutoff is chosen. With auto, it moves away from the overall cutoff only as"
            + " far as the batch's labels justify, and retuning starts from the model's cutoff."
            + " With none, it is the best cutoff for the batch's own dies, as in the paper.",
        Pooling.class);
  }

  /** Gets {@link #pooling()}. */
  default String getPooling() {
    return getOrDefault(pooling());
  }

  /** Sets {@link #pooling()}. */
  default T setPooling(String value) {
    return StageParams.set(this, pooling(), value);
  }
}
