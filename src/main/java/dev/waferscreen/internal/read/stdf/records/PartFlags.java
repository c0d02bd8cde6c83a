package dev.waferscreen.internal.read.stdf.records;

/** The bits of a PRR's PART_FLG. */
public final class PartFlags {
  /** The part replaces the earlier one with its id. */
  public static final int RETEST_BY_ID = 0x01;

  /** The part replaces the earlier one at its place. */
  public static final int RETEST_BY_PLACE = 0x02;

  public static final int ABNORMAL_END = 0x04;
  public static final int FAILED = 0x08;

  /** The bit {@link #FAILED} means nothing. */
  public static final int NO_VERDICT = 0x10;

  private PartFlags() {}
}
