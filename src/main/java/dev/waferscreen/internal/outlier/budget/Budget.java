package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * The yield budget of one lot.
 *
 * @param screened the dies that it is a share of
 * @param rules those that scored some die
 * @param grants one for each policy of the settings, with the chosen one first
 */
public record Budget(long screened, Set<Rule> rules, List<Grant> grants) implements Serializable {
  /**
   * What one policy gives the lot: the most dies that may be flagged, and the lowest of the {@link
   * Priorities} at which a suspect is flagged.
   */
  public record Grant(LimitPolicy policy, long allowed, double priority) implements Serializable {}

  public Grant chosen() {
    return grants.get(0);
  }
}
