package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.read.stdf.records.PartFlags;
import java.io.Serializable;

/**
 * One part, as its PRR and its results describe it.
 *
 * @param ordinal its index among the parts of the file
 * @param run its index in {@link StdfFileSummary#runs}
 * @param flags the bits of {@link PartFlags}
 * @param values by the file's column. NaN is no value, and the array may end before the last column
 */
record TestedPart(
    int ordinal,
    int run,
    int x,
    int y,
    String id,
    int site,
    int hardBin,
    int softBin,
    int flags,
    float[] values)
    implements Serializable {
  static final int NO_COORDINATE = Short.MIN_VALUE;
  static final int NO_BIN = 0xFFFF;

  boolean hasCoordinates() {
    return x != NO_COORDINATE && y != NO_COORDINATE;
  }

  /** Whether it says that it replaces the earlier part with its id, or at its place. */
  boolean isRetest() {
    return (flags & PartFlags.RETEST_BY_ID) != 0
        || ((flags & PartFlags.RETEST_BY_PLACE) != 0 && hasCoordinates());
  }
}
