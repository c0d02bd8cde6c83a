package dev.waferscreen.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * Params that name the columns of each die's lot, wafer and coordinates.
 *
 * @param <T> the stage, for chained setters
 */
public interface KeyParams<T extends Params> extends Params {

  /** The column of the lot's name; {@code lot} by default, where there is one. */
  default Param<String> lotCol() {
    return new Param<>(
        this,
        "lotCol",
        "The column that holds each die's lot. The default column may be absent, but one that you"
            + " name must exist. An empty name means that there is none.");
  }

  /** Gets {@link #lotCol()}. */
  default String getLotCol() {
    return getOrDefault(lotCol());
  }

  /** Sets {@link #lotCol()}. */
  default T setLotCol(String value) {
    return StageParams.set(this, lotCol(), value);
  }

  /** The column of the wafer's id; {@code wafer} by default, where there is one. */
  default Param<String> waferCol() {
    return new Param<>(
        this,
        "waferCol",
        "The column that holds each die's wafer. The default column may be absent, but one that you"
            + " name must exist. An empty name means that there is none.");
  }

  /** Gets {@link #waferCol()}. */
  default String getWaferCol() {
    return getOrDefault(waferCol());
  }

  /** Sets {@link #waferCol()}. */
  default T setWaferCol(String value) {
    return StageParams.set(this, waferCol(), value);
  }

  /** The column of the x coordinate; {@code x} by default, where there is one. */
  default Param<String> xCol() {
    return new Param<>(
        this,
        "xCol",
        "The column that holds each die's x coordinate on its wafer. The default column may be"
            + " absent, but one that you name must exist. An empty name means that there is none.");
  }

  /** Gets {@link #xCol()}. */
  default String getXCol() {
    return getOrDefault(xCol());
  }

  /** Sets {@link #xCol()}. */
  default T setXCol(String value) {
    return StageParams.set(this, xCol(), value);
  }

  /** The column of the y coordinate; {@code y} by default, where there is one. */
  default Param<String> yCol() {
    return new Param<>(
        this,
        "yCol",
        "The column that holds each die's y coordinate on its wafer. The default column may be"
            + " absent, but one that you name must exist. An empty name means that there is none.");
  }

  /** Gets {@link #yCol()}. */
  default String getYCol() {
    return getOrDefault(yCol());
  }

  /** Sets {@link #yCol()}. */
  default T setYCol(String value) {
    return StageParams.set(this, yCol(), value);
  }
}
