package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.text.Numbers;
import org.apache.commons.math3.special.Beta;

/**
 * What the rule {@code cluster} makes of one passing die. Its score compares the die's surroundings
 * with those on a wafer of the same yield whose fails lie at random.
 *
 * @param risk the chance of a fail in such surroundings
 * @param cluster the fails of the cluster that it touches if that is reason enough, or else 0
 */
public record ClusterRule(double risk, double score, int cluster) {
  /** Where fails lie at random, the risk scatters about as the share among so many dies does. */
  private static final double DIES = 25;

  /**
   * Touching a cluster makes a die suspect at usual budgets, and its risk then decides its turn.
   */
  private static final double TOUCHING = 10;

  /** On a nearly perfect wafer, a lone fail is rare too, but it is no cluster. */
  private static final double LEAST_SHARE = 0.02;

  /** The risk and the score are NaN for a die without any other around it. */
  public static ClusterRule of(FailsAround wafer, int die) {
    double risk = wafer.risk(die);
    double share = Math.max(LEAST_SHARE, wafer.failShare());
    double byRisk = Rarity.score(Beta.regularizedBeta(share, risk * DIES, DIES - risk * DIES + 1));
    int cluster = wafer.touchedCluster(die);
    double byCluster = cluster * perFail(share);
    return new ClusterRule(
        risk,
        Math.max(byRisk, Math.min(byCluster, TOUCHING + byRisk / 3)),
        byCluster > Math.min(byRisk, TOUCHING) && cluster > 1 ? cluster : 0);
  }

  /**
   * The one number that a {@link Claim} keeps of the die: the cluster's size, or else the risk. The
   * two cannot be confused, since a size is at least 2 and a risk at most 1.
   */
  double seen() {
    return cluster > 0 ? cluster : risk;
  }

  /** Puts {@link #seen} into words. */
  public static String reason(double seen) {
    return seen > 1
        ? Numbers.format("it touches a cluster of %,.0f failed dies", seen)
        : Numbers.format("about %.0f%% of the dies with such fails around them fail", 100 * seen);
  }

  /**
   * How much rarer each further fail makes a cluster. It can grow in about 6.65 ways, and each
   * needs a fail and about 1.9 more passes around it. From a share of 0.29, chance makes clusters
   * of any size.
   */
  private static double perFail(double share) {
    return share >= 0.29 ? 0 : -StrictMath.log(6.65 * share * StrictMath.pow(1 - share, 1.9));
  }
}
