package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * A group of wafers with its scores, before any budget is applied.
 *
 * @param profiles of the tests that some passing die has
 * @param scales the scores for a fixed limit if one was chosen, and last those for any budget
 */
public record ScoredGroup(GroupDies dies, List<TestProfile> profiles, List<RuleScores> scales)
    implements Serializable {
  public RuleScores scores(LimitPolicy policy) {
    return scales.get(policy.isFixed() ? 0 : scales.size() - 1);
  }

  /** The dies that some rule has scored on the chosen scale. A budget is a share of these. */
  public BitSet screened() {
    return scales.get(0).scored(rule -> true);
  }
}
