package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Params that scale each test within its wafer or lot, without labels, so that a shift of the whole
 * does not move a score.
 *
 * @param <T> the stage, for chained setters
 */
public interface DriftParams<T extends Params> extends InputParams<T> {
  /** Numeric columns, one per test. */
  default T setInputCols(String... value) {
    return Stages.set(this, inputCols(), value);
  }

  /** The dies that are scaled together: {@code none}, {@code wafer} or {@code lot}. */
  default Param<String> scaleWithin() {
    return new Param<>(this, "scaleWithin", "scales each test within: none, wafer or lot");
  }

  default String getScaleWithin() {
    return getOrDefault(scaleWithin());
  }

  default T setScaleWithin(String value) {
    return Stages.set(this, scaleWithin(), value);
  }

  /** By {@code median} and IQR / 1.35 (the default), or by {@code mean} and standard deviation. */
  default Param<String> scaleBy() {
    return new Param<>(this, "scaleBy", "median (with IQR / 1.35) or mean (with sd)");
  }

  default String getScaleBy() {
    return getOrDefault(scaleBy());
  }

  default T setScaleBy(String value) {
    return Stages.set(this, scaleBy(), value);
  }
}
