package dev.waferscreen.ml;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.model.DriftScaling;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Params that scale each test within its wafer or lot, without labels, so that a shift of the whole
 * does not move a score.
 *
 * @param <T> the stage, for chained setters
 */
public interface DriftParams<T extends Params> extends InputParams<T> {
  /**
   * Sets the numeric columns that hold the tests. Unset by default, so that {@code featuresCol} is
   * read.
   */
  default T setInputCols(String... value) {
    return StageParams.set(this, inputCols(), value);
  }

  /** The dies that are scaled together: {@code none}, {@code wafer} or {@code lot}. */
  default Param<String> scaleWithin() {
    return CheckedParams.choice(
        this,
        "scaleWithin",
        "Scales each test within the die's own wafer or lot, so that process drift does not move"
            + " the scores: none, wafer or lot. The table must then hold whole wafers or lots, and"
            + " limits are in sigmas.",
        DieKey.Scope.class);
  }

  /** Gets {@link #scaleWithin()}. */
  default String getScaleWithin() {
    return getOrDefault(scaleWithin());
  }

  /** Sets {@link #scaleWithin()}. */
  default T setScaleWithin(String value) {
    return StageParams.set(this, scaleWithin(), value);
  }

  /** The center and spread of that scaling: {@code median} (the default) or {@code mean}. */
  default Param<String> scaleBy() {
    return CheckedParams.choice(
        this,
        "scaleBy",
        "How scaleWithin scales a test: median uses the median and IQR / 1.35, and mean uses the"
            + " mean and the standard deviation.",
        DriftScaling.By.class);
  }

  /** Gets {@link #scaleBy()}. */
  default String getScaleBy() {
    return getOrDefault(scaleBy());
  }

  /** Sets {@link #scaleBy()}. */
  default T setScaleBy(String value) {
    return StageParams.set(this, scaleBy(), value);
  }
}
