package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Where a stage finds each die's lot, wafer and place.
 *
 * @param <T> the stage, for chained setters
 */
public interface KeyParams<T extends Params> extends Params {

  /** The lot's name. By default the column {@code lot}, where there is one; empty for none. */
  default Param<String> lotCol() {
    return new Param<>(this, "lotCol", "column with the lot's name; empty for none");
  }

  /** Gets {@link #lotCol()}. */
  default String getLotCol() {
    return getOrDefault(lotCol());
  }

  /**
   * Sets {@link #lotCol()}. The lot's name. By default the column {@code lot}, where there is one;
   * empty for none.
   */
  default T setLotCol(String value) {
    return Stages.set(this, lotCol(), value);
  }

  /** The wafer. By default the column {@code wafer}, where there is one; empty for none. */
  default Param<String> waferCol() {
    return new Param<>(this, "waferCol", "column with the wafer's id; empty for none");
  }

  /** Gets {@link #waferCol()}. */
  default String getWaferCol() {
    return getOrDefault(waferCol());
  }

  /**
   * Sets {@link #waferCol()}. The wafer. By default the column {@code wafer}, where there is one;
   * empty for none.
   */
  default T setWaferCol(String value) {
    return Stages.set(this, waferCol(), value);
  }

  /** The die's column on its wafer. By default {@code x}, where there is one; empty for none. */
  default Param<String> xCol() {
    return new Param<>(this, "xCol", "column with the die's x coordinate; empty for none");
  }

  /** Gets {@link #xCol()}. */
  default String getXCol() {
    return getOrDefault(xCol());
  }

  /**
   * Sets {@link #xCol()}. The die's column on its wafer. By default {@code x}, where there is one;
   * empty for none.
   */
  default T setXCol(String value) {
    return Stages.set(this, xCol(), value);
  }

  /** The die's row on its wafer. By default {@code y}, where there is one; empty for none. */
  default Param<String> yCol() {
    return new Param<>(this, "yCol", "column with the die's y coordinate; empty for none");
  }

  /** Gets {@link #yCol()}. */
  default String getYCol() {
    return getOrDefault(yCol());
  }

  /**
   * Sets {@link #yCol()}. The die's row on its wafer. By default {@code y}, where there is one;
   * empty for none.
   */
  default T setYCol(String value) {
    return Stages.set(this, yCol(), value);
  }
}
