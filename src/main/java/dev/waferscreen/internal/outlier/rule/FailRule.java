package dev.waferscreen.internal.outlier.rule;

import java.util.function.IntFunction;
import org.apache.commons.math3.special.Beta;

/** A rule that judges a passing die by where other dies failed at the tester. */
public interface FailRule extends Rule.Scoring {
  /**
   * What a rule makes of one place.
   *
   * @param share of fails, from 0 to 1. A fixed limit flags from {@code --bad-share}
   * @param score how unlikely that share is, as {@link Rarity#score} gives it. A budget judges
   *     this, and flags dies with equal scores all or none, since no limit can part them
   * @param count a number of dies for the reason to name, or 0. Under a fixed limit the reason
   *     always gets 0
   */
  record Rating(double share, double score, int count) {
    static final Rating NONE = new Rating(Double.NaN, Double.NaN, 0);

    /** A score that stays under this flags nothing, as no budget's threshold is so low. */
    private static final double HARMLESS = 3;

    /**
     * Scores the chance of at least {@code fails} among {@code dies}, if each fails on its own with
     * the chance {@code usual}. Under {@code badShare} a score keeps its order, but flags nothing.
     *
     * @param fails need not be whole, where dies are weighted
     * @param dies those that could have failed, without the die that is judged
     * @param badShare 0 for a rule that needs no least share
     */
    static Rating binomial(double share, double fails, int dies, double usual, double badShare) {
      if (!(fails > 0)) {
        return new Rating(share, share, 0);
      }
      double score =
          Rarity.score(Beta.regularizedBeta(usual, fails, Math.max(1, dies - fails + 1)));
      boolean bad = share + 1e-9 >= badShare;
      return new Rating(share, bad ? score : -HARMLESS * StrictMath.expm1(-score / HARMLESS), 0);
    }
  }

  /** Rates the places of a map, by their indexes in it. */
  IntFunction<Rating> rate(FailMap map, OutlierSettings settings);

  /** Why a die is flagged, from its {@link Rating}. */
  String reason(double share, int count);

  /** Whether it reads all wafers of the lot stacked on each other, in place of the die's own. */
  default boolean readsWholeLot() {
    return false;
  }
}
