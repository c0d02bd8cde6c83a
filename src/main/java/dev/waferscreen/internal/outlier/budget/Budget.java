package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Rule;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * The budget of one lot.
 *
 * @param screened the dies that it is a share of
 * @param rules those that scored some die
 * @param grants for each of the settings' allowances, the chosen one first
 */
public record Budget(long screened, Set<Rule> rules, List<Grant> grants) implements Serializable {
  /**
   * What one allowance gives the lot.
   *
   * @param allowed the most dies that may be flagged
   * @param priority the lowest that is served
   */
  public record Grant(Allowance allowance, long allowed, double priority) implements Serializable {}

  public Grant chosen() {
    return grants.get(0);
  }
}
