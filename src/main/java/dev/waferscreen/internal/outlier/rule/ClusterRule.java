package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.pattern.BinMap;
import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.text.Numbers;
import java.util.function.IntFunction;
import org.apache.commons.math3.special.Beta;

/**
 * Judges a die by the clusters, lines and rings of fails around it, in two ways: by its {@link
 * FailsAround#risk}, and by the size of a cluster that it touches. Both are scored against a wafer
 * of the same yield whose fails lie at random.
 */
final class ClusterRule implements FailRule {
  /** With fails at random, the risk varies about as much as a share among this many dies. */
  private static final double DIES = 25;

  /**
   * A cluster's score is capped here, which makes a suspect under usual budgets. Among the dies at
   * the cap, the risk decides.
   */
  private static final double TOUCHING = 10;

  /** A wafer counts as failing at least this share, or a lone fail would make suspects. */
  private static final double LEAST_SHARE = 0.02;

  @Override
  public IntFunction<Rating> rate(FailMap map, OutlierSettings settings) {
    FailsAround wafer = new FailsAround(BinMap.of(map.x(), map.y(), i -> map.fails()[i] > 0));
    return die -> rate(wafer, die);
  }

  /** A die without any other around it gets NaN. The count is set if the cluster decided. */
  static Rating rate(FailsAround wafer, int die) {
    double risk = wafer.risk(die);
    double share = Math.max(LEAST_SHARE, wafer.failShare);
    double byRisk = Rarity.score(Beta.regularizedBeta(share, risk * DIES, DIES - risk * DIES + 1));
    int cluster = wafer.touchedCluster(die);
    double byCluster = cluster * scorePerFail(share);
    return new Rating(
        risk,
        Math.max(byRisk, Math.min(byCluster, TOUCHING + byRisk / 3)),
        byCluster > Math.min(byRisk, TOUCHING) && cluster > 1 ? cluster : 0);
  }

  /**
   * Each further fail makes a cluster rarer by {@code 6.65 * share * (1 - share)^1.9}: it can grow
   * in about 6.65 ways, and each needs a fail with about 1.9 more passes around it. From a share of
   * 0.29, chance makes clusters of any size.
   */
  private static double scorePerFail(double share) {
    return share >= 0.29 ? 0 : -StrictMath.log(6.65 * share * StrictMath.pow(1 - share, 1.9));
  }

  @Override
  public String reason(double risk, int clusterSize) {
    return clusterSize > 0
        ? Numbers.format("it touches a cluster of %,d failed dies", clusterSize)
        : Numbers.format("about %.0f%% of the dies with such fails around them fail", 100 * risk);
  }
}
