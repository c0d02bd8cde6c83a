package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The Param that names the vector a {@link CicSelectorModel} adds.
 *
 * @param <T> the stage, for chained setters
 */
public interface SelectorParams<T extends Params> extends InputParams<T> {
  /** The output column of the selected tests; {@code selectedFeatures} by default. */
  default Param<String> outputCol() {
    return new Param<>(
        this,
        "outputCol",
        "The output column for the vector of the selected tests, with the best test first.");
  }

  /** Gets {@link #outputCol()}. */
  default String getOutputCol() {
    return getOrDefault(outputCol());
  }

  /** Sets {@link #outputCol()}. */
  default T setOutputCol(String value) {
    return StageParams.set(this, outputCol(), value);
  }
}
