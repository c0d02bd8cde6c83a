package dev.waferscreen.internal.die;

import java.util.List;

/** The subset that a die belongs to, which says what learning uses it for. */
public enum Subset {
  /** The paper's T+ and T-: histograms and Cics. */
  TRAIN,
  /** The paper's U+: reference patterns of Qmax and Qmin. */
  PATTERN,
  /** Used to choose the cutoffs. */
  TUNE,
  /** Used only to evaluate the finished model. */
  HOLDOUT,
  /** Scored, and used only for each test's mean and standard deviation. */
  UNLABELLED,
  /** A die with no result at all: counted, never flagged, and in no figure. */
  NOT_MEASURED;

  private static final List<Subset> BY_CODE = List.of(values());

  /** The number that stands for this subset in a column. It is never stored. */
  @SuppressWarnings("EnumOrdinal")
  public int code() {
    return ordinal();
  }

  public static Subset of(int code) {
    return BY_CODE.get(code);
  }
}
