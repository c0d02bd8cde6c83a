package dev.waferscreen.internal.outlier.fit;

import java.io.Serializable;

/** The linear correction {@code factor * value + shift} of one wafer or site in one test. */
record Offset(double factor, double shift) implements Serializable {
  static final Offset NONE = new Offset(1, 0);

  double apply(double value) {
    return factor * value + shift;
  }

  double undo(double value) {
    return (value - shift) / factor;
  }

  Offset then(Offset next) {
    return new Offset(next.factor * factor, next.apply(shift));
  }
}
