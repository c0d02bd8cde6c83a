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
public interface InputParams<T extends Params> extends Params {

  /** Numeric columns, one per test. The fast way, and the alternative to {@code featuresCol}. */
  default StringArrayParam inputCols() {
    return new StringArrayParam(this, "inputCols", "numeric columns, one per test");
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  /** A dense or sparse vector of the tests, read unless {@code inputCols} is set. */
  default Param<String> featuresCol() {
    return new Param<>(this, "featuresCol", "vector of the tests, read unless inputCols is set");
  }

  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  default T setFeaturesCol(String value) {
    return Stages.set(this, featuresCol(), value);
  }

  /** The lot's name. By default the column {@code lot}, where there is one; empty for none. */
  default Param<String> lotCol() {
    return new Param<>(this, "lotCol", "column with the lot's name; empty for none");
  }

  default String getLotCol() {
    return getOrDefault(lotCol());
  }

  default T setLotCol(String value) {
    return Stages.set(this, lotCol(), value);
  }

  /** The wafer. By default the column {@code wafer}, where there is one; empty for none. */
  default Param<String> waferCol() {
    return new Param<>(this, "waferCol", "column with the wafer's id; empty for none");
  }

  default String getWaferCol() {
    return getOrDefault(waferCol());
  }

  default T setWaferCol(String value) {
    return Stages.set(this, waferCol(), value);
  }

  /** The die's column on its wafer. By default {@code x}, where there is one; empty for none. */
  default Param<String> xCol() {
    return new Param<>(this, "xCol", "column with the die's x coordinate; empty for none");
  }

  default String getXCol() {
    return getOrDefault(xCol());
  }

  default T setXCol(String value) {
    return Stages.set(this, xCol(), value);
  }

  /** The die's row on its wafer. By default {@code y}, where there is one; empty for none. */
  default Param<String> yCol() {
    return new Param<>(this, "yCol", "column with the die's y coordinate; empty for none");
  }

  default String getYCol() {
    return getOrDefault(yCol());
  }

  default T setYCol(String value) {
    return Stages.set(this, yCol(), value);
  }
}
