package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.text.Names;
import java.util.List;

/** The patterns of the WM-811K data set, in the order of the model's outcomes. */
public enum WaferPattern {
  NONE,
  CENTER,
  DONUT,
  EDGE_LOC,
  EDGE_RING,
  LOC,
  RANDOM,
  SCRATCH,
  NEAR_FULL;

  public static final List<WaferPattern> ALL = List.of(values());

  public String word() {
    return Names.word(this);
  }
}
