package dev.waferscreen.internal.outlier.rule;

/**
 * The one scale on which tests and rules compete for a budget. With p as the chance that a good die
 * is as far out, its <em>score</em> is {@code -ln(p)}. People see its <em>rarity</em> {@code
 * log10(1 + 1 / p)}, so that 4 is one good die in 10,000.
 */
final class Rarity {
  private Rarity() {}

  /** The rarity of a score. It nears 0 for an ordinary die, whose p over many tests exceeds 1. */
  static double of(double score) {
    return (Math.max(score, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(score)))) / Math.log(10);
  }

  /** The score of a chance. It is capped, as a chance may underflow to 0. */
  static double score(double chance) {
    return Math.min(1000, -StrictMath.log(chance));
  }
}
