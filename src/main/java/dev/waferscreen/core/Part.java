package dev.waferscreen.core;

import java.util.List;

/** What a die is used for. */
public enum Part {
  /** The paper's T+ and T-: histograms and Cics. */
  TRAIN,
  /** The paper's U+: reference patterns of Qmax and Qmin. */
  PATTERN,
  /** The cutoff. */
  TUNE,
  /** Nothing but the honest figure. */
  HOLDOUT,
  /** Column statistics only. */
  UNLABELLED,
  /** A die with no result at all: counted, never flagged, and in no figure. */
  NOT_MEASURED;

  private static final List<Part> BY_CODE = List.of(values());

  /** The number that stands for this part in a column. It is never stored. */
  @SuppressWarnings("EnumOrdinal")
  public int code() {
    return ordinal();
  }

  public static Part of(int code) {
    return BY_CODE.get(code);
  }
}
