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
    return keyCol("lotCol", "lot");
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
    return keyCol("waferCol", "wafer");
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
    return keyCol("xCol", "x coordinate on its wafer");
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
    return keyCol("yCol", "y coordinate on its wafer");
  }

  /** Gets {@link #yCol()}. */
  default String getYCol() {
    return getOrDefault(yCol());
  }

  /** Sets {@link #yCol()}. */
  default T setYCol(String value) {
    return StageParams.set(this, yCol(), value);
  }

  private Param<String> keyCol(String name, String what) {
    String absence =
        "The default column may be absent, but one that you name must exist. An empty name means"
            + " that there is none.";
    return new Param<>(this, name, "The column that holds each die's " + what + ". " + absence);
  }
}
