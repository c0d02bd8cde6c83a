package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * How limits are set: by a yield budget, or at a fixed number of sigmas.
 *
 * @param budget the share of a lot's screened dies that all rules together may flag, or NaN
 * @param sigmas the fixed limit, or NaN with a budget
 */
public record LimitPolicy(double budget, double sigmas) implements Serializable {
  /** On a clean lot, one rule suspects at most about this share of the budget. */
  private static final double BY_CHANCE = 0.05;

  /** Despite rounding, a value on a fixed limit passes, and a share of fails on it is flagged. */
  private static final double NUDGE = 1e-9;

  public static LimitPolicy of(double budget) {
    return new LimitPolicy(budget, Double.NaN);
  }

  public boolean isFixed() {
    return !Double.isNaN(sigmas);
  }

  /** The most dies that may be flagged. Decimal arithmetic keeps 29% of 100 from being 28.99. */
  public long allowed(long screened) {
    return isFixed()
        ? Long.MAX_VALUE
        : BigDecimal.valueOf(budget).multiply(BigDecimal.valueOf(screened)).longValue();
  }

  /** The score from which a die is suspect. */
  public double threshold(Rule rule, double badShare) {
    if (isFixed()) {
      return rule.readsFails() ? badShare * (1 - NUDGE) : sigmas * (1 + NUDGE);
    }
    return Rarity.score(BY_CHANCE * budget);
  }

  /** A score as people see it: in sigmas or as a share with fixed limits, and else as a rarity. */
  public double shown(double score) {
    return isFixed() ? score : Rarity.of(score);
  }
}
