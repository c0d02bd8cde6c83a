package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import java.io.Serializable;
import java.util.Optional;

/**
 * Turns one test's values into scores, and a score back into limits. Both come from one object, so
 * the limits that are written are exactly those that were applied.
 */
public interface TestScorer extends Serializable {
  /** Takes a value for each passing die. A score is NaN where the die has none. */
  double[] scores(double[] values, GroupValues group);

  /** It is -1 for a value below all modes, 1 for one above all, and 0 between two. */
  int side(WaferSite where, double value);

  /** Whether the sites of a wafer have limits of their own. */
  boolean bySite(int wafer);

  /** The values that score less than this; empty where no die is scored. */
  Optional<PassBand> band(WaferSite where, double score);
}
