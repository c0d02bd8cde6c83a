package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Params that name the columns a model adds. An empty name turns a column off.
 *
 * @param <T> the stage, for chained setters
 */
public interface OutputParams<T extends Params> extends Params {

  /** The output column of the die's score; {@code score} by default. */
  default Param<String> scoreCol() {
    return new Param<>(
        this,
        "scoreCol",
        "The output column for the die's score, which is higher for a more suspect die. An empty"
            + " name leaves it out.");
  }

  /** Gets {@link #scoreCol()}. */
  default String getScoreCol() {
    return getOrDefault(scoreCol());
  }

  /** Sets {@link #scoreCol()}. */
  default T setScoreCol(String value) {
    return StageParams.set(this, scoreCol(), value);
  }

  /** The output column for MLlib's evaluators; {@code rawPrediction} by default. */
  default Param<String> rawPredictionCol() {
    return new Param<>(
        this,
        "rawPredictionCol",
        "The output column for the vector (-score, score), which MLlib's evaluators read. An empty"
            + " name leaves it out.");
  }

  /** Gets {@link #rawPredictionCol()}. */
  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  /** Sets {@link #rawPredictionCol()}. */
  default T setRawPredictionCol(String value) {
    return StageParams.set(this, rawPredictionCol(), value);
  }

  /** The output column with 1 for a flagged die; {@code prediction} by default. */
  default Param<String> predictionCol() {
    return new Param<>(
        this,
        "predictionCol",
        "The output column that is 1 where the score reaches the cutoff, and otherwise 0. An empty"
            + " name leaves it out.");
  }

  /** Gets {@link #predictionCol()}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol()}. */
  default T setPredictionCol(String value) {
    return StageParams.set(this, predictionCol(), value);
  }

  /** The output column of a defect's probability; {@code probability} by default. */
  default Param<String> probabilityCol() {
    return new Param<>(
        this,
        "probabilityCol",
        "The output column for the vector (1 - p, p), where p is the probability of a defect. A"
            + " model of the paper's method has none. An empty name leaves it out.");
  }

  /** Gets {@link #probabilityCol()}. */
  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  /** Sets {@link #probabilityCol()}. */
  default T setProbabilityCol(String value) {
    return StageParams.set(this, probabilityCol(), value);
  }

  /** The output column that explains the score. It is left out by default. */
  default Param<String> reasonsCol() {
    return new Param<>(
        this,
        "reasonsCol",
        "The output column that lists the die's active Cics with their points, as in 'vdd >= 1.2"
            + " (+40)'. An empty name leaves it out.");
  }

  /** Gets {@link #reasonsCol()}. */
  default String getReasonsCol() {
    return getOrDefault(reasonsCol());
  }

  /** Sets {@link #reasonsCol()}. */
  default T setReasonsCol(String value) {
    return StageParams.set(this, reasonsCol(), value);
  }
}
