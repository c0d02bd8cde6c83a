package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * Params that name the columns of the tests.
 *
 * <p>Here and in the other Params interfaces, an accessor builds its Param anew on each call. That
 * is sound because MLlib compares Params by owner and name, and it spares each stage a field per
 * Param. A stage's {@code explainParams()} describes every Param in full.
 *
 * @param <T> the stage, for chained setters
 */
public interface InputParams<T extends Params> extends KeyParams<T> {

  /** The numeric columns that hold the tests, in place of {@code featuresCol}. */
  default StringArrayParam inputCols() {
    return new StringArrayParam(
        this,
        "inputCols",
        "The numeric columns that hold the tests, one for each. This is faster than featuresCol."
            + " Set only one of the two.");
  }

  /** Gets {@link #inputCols()}. */
  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  /** The vector column that holds the tests; {@code features} by default. */
  default Param<String> featuresCol() {
    return new Param<>(
        this,
        "featuresCol",
        "The column that holds all tests as a dense or sparse vector, such as a VectorAssembler"
            + " makes. It is read unless inputCols is set.");
  }

  /** Gets {@link #featuresCol()}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** Sets {@link #featuresCol()}. */
  default T setFeaturesCol(String value) {
    return StageParams.set(this, featuresCol(), value);
  }
}
