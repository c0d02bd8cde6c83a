package dev.waferscreen.internal.outlier.rule;

/**
 * The one scale on which tests and rules compete for a budget. Inside, a score is -ln of the chance
 * that a good die is as far out under that rule. People see its rarity: 4 is one good die in
 * 10,000.
 */
public final class Rarity {
  private Rarity() {}

  /** It nears 0 for an ordinary die, whose chances over many tests add up to more than 1. */
  public static double of(double score) {
    return (Math.max(score, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(score)))) / Math.log(10);
  }

  /** The score of a chance. */
  static double score(double chance) {
    return Math.min(Claim.GRAVE / 10, -StrictMath.log(chance));
  }
}
