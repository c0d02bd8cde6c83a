package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.rule.FailRules.Rating;
import dev.waferscreen.internal.pattern.BinMap;
import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.text.Numbers;
import java.util.function.IntFunction;
import org.apache.commons.math3.special.Beta;

/**
 * The rule {@code cluster}. Its score compares a die's surroundings with those on a wafer of the
 * same yield whose fails lie at random.
 */
public final class ClusterRule {
  /** Where fails lie at random, the risk scatters about as the share among so many dies does. */
  private static final double DIES = 25;

  /**
   * Touching a cluster makes a die suspect at usual budgets, and its risk then decides its turn.
   */
  private static final double TOUCHING = 10;

  /** On a nearly perfect wafer, a lone fail is rare too, but it is no cluster. */
  private static final double LEAST_SHARE = 0.02;

  private ClusterRule() {}

  /** By place. A die without any other around it has NaN. */
  static IntFunction<Rating> on(FailMap map) {
    FailsAround wafer = new FailsAround(BinMap.of(map.x(), map.y(), at -> map.fails()[at] > 0));
    return place -> rate(wafer, place);
  }

  static Rating rate(FailsAround wafer, int die) {
    double risk = wafer.risk(die);
    double share = Math.max(LEAST_SHARE, wafer.failShare);
    double byRisk = Rarity.score(Beta.regularizedBeta(share, risk * DIES, DIES - risk * DIES + 1));
    int cluster = wafer.touchedCluster(die);
    double byCluster = cluster * perFail(share);
    return new Rating(
        risk,
        Math.max(byRisk, Math.min(byCluster, TOUCHING + byRisk / 3)),
        byCluster > Math.min(byRisk, TOUCHING) && cluster > 1 ? cluster : risk);
  }

  /** What was seen of a die is the size of a cluster, from 2, or else a risk of at most 1. */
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
