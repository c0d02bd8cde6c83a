package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * Params that say where the tests and the die key are.
 *
 * <p>Here and in the other Params interfaces an accessor builds its Param anew, which is sound
 * because MLlib compares Params by owner and name, and spares each stage a field per Param.
 *
 * @param <T> the stage, for chained setters
 */
public interface InputParams<T extends Params> extends KeyParams<T> {

  /**
   * Numeric columns, one per test. The fast way, and the alternative to {@code featuresCol}; unset
   * by default.
   */
  default StringArrayParam inputCols() {
    return new StringArrayParam(this, "inputCols", "numeric columns, one per test");
  }

  /** Gets {@link #inputCols()}. */
  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  /**
   * A dense or sparse vector of the tests, read unless {@code inputCols} is set; {@code features}
   * by default.
   */
  default Param<String> featuresCol() {
    return new Param<>(this, "featuresCol", "vector of the tests, read unless inputCols is set");
  }

  /** Gets {@link #featuresCol()}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /**
   * Sets {@link #featuresCol()}. A dense or sparse vector of the tests, read unless {@code
   * inputCols} is set; {@code features} by default.
   */
  default T setFeaturesCol(String value) {
    return Stages.set(this, featuresCol(), value);
  }
}
