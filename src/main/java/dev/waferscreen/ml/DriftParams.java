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
    return Stages.set(this, inputCols(), value);
  }

  /**
   * The dies that are scaled together: {@code none}, {@code wafer} or {@code lot}. The default is
   * {@code none}, and for a {@link DriftScaler} {@code wafer}.
   */
  default Param<String> scaleWithin() {
    return CheckedParams.choice(
        this, "scaleWithin", "scales each test within: none, wafer or lot", DieKey.Scope.class);
  }

  /** Gets {@link #scaleWithin()}. */
  default String getScaleWithin() {
    return getOrDefault(scaleWithin());
  }

  /**
   * Sets {@link #scaleWithin()}. The dies that are scaled together: {@code none}, {@code wafer} or
   * {@code lot}. The default is {@code none}, and for a {@link DriftScaler} {@code wafer}.
   */
  default T setScaleWithin(String value) {
    return Stages.set(this, scaleWithin(), value);
  }

  /** By {@code median} and IQR / 1.35 (the default), or by {@code mean} and standard deviation. */
  default Param<String> scaleBy() {
    return CheckedParams.choice(
        this, "scaleBy", "median (with IQR / 1.35) or mean (with sd)", DriftScaling.By.class);
  }

  /** Gets {@link #scaleBy()}. */
  default String getScaleBy() {
    return getOrDefault(scaleBy());
  }

  /**
   * Sets {@link #scaleBy()}. By {@code median} and IQR / 1.35 (the default), or by {@code mean} and
   * standard deviation.
   */
  default T setScaleBy(String value) {
    return Stages.set(this, scaleBy(), value);
  }
}
