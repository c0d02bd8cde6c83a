package dev.waferscreen.internal.model;

import java.io.Serializable;

/** A feature that is computed from a die's place on its wafer. Only a residual names a test. */
public record PlaceTest(Kind kind, String test) implements Serializable {
  public enum Kind {
    X,
    Y,

    /** The share of the neighbours that failed at the tester. */
    FAILED_NEIGHBOURS,
    /** A test's value less the median of its neighbours'. */
    RESIDUAL
  }

  public String name() {
    return switch (kind) {
      case X -> "x";
      case Y -> "y";
      case FAILED_NEIGHBOURS -> "[failed neighbours]";
      case RESIDUAL -> "[" + test + " less its neighbours]";
    };
  }

  public boolean needsWafer() {
    return kind != Kind.X && kind != Kind.Y;
  }
}
