package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.pattern.BinMap;
import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.stats.Neighbourhood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;

/**
 * The rules that read where other dies failed at the tester. They also judge a passing die that has
 * no measurement.
 */
public final class FailRules {
  /** A place is stacked only where so many wafers have a verdict. */
  public static final int FEWEST_WAFERS = 3;

  /** No budget's floor is as low, so a score that stays under it flags nothing. */
  private static final double HARMLESS = 3;

  private final ScreenedGroup group;
  private final OutlierSettings settings;

  /** By wafer, the passing dies that these rules judge. */
  private final int[][] judged;

  private final List<Scores> scales;

  private FailRules(ScreenedGroup group, OutlierSettings settings) {
    this.group = group;
    this.settings = settings;
    scales = group.scales().stream().map(Scores::copy).toList();
    // Its place alone must not clear a die whose measurements nothing could judge.
    BitSet unjudged = new BitSet();
    if (settings.rules().contains(Rule.PAT)) {
      unjudged.or(group.dies().measured());
      unjudged.andNot(group.screened());
    }
    judged =
        Stream.of(group.dies().byWafer())
            .map(dies -> IntStream.of(dies).filter(die -> !unjudged.get(die)).toArray())
            .toArray(int[][]::new);
  }

  /**
   * Adds their scores, from the fails of each wafer by its key, and from those of the whole lot.
   */
  public static ScreenedGroup screen(
      ScreenedGroup group, Map<String, FailMap> wafers, FailMap lot, OutlierSettings settings) {
    FailRules rules = new FailRules(group, settings);
    if (settings.rules().contains(Rule.GDBN)) {
      rules.addNeighbourhoods(wafers);
    }
    if (settings.rules().contains(Rule.STACK)) {
      rules.addStack(lot);
    }
    if (settings.rules().contains(Rule.CLUSTER)) {
      rules.addClusters(wafers);
    }
    return new ScreenedGroup(group.dies(), group.profiles(), rules.scales);
  }

  private void addClusters(Map<String, FailMap> wafers) {
    double[] risks = none();
    double[] scores = none();
    double[] seen = none();
    for (int wafer = 0; wafer < judged.length; wafer++) {
      FailMap own = wafers.get(group.dies().wafers().get(wafer));
      if (own != null) {
        double[] fails = own.fails();
        FailsAround around = new FailsAround(BinMap.of(own.x(), own.y(), at -> fails[at] > 0));
        Map<FailMap.Place, Integer> order = own.order();
        for (int die : judged[wafer]) {
          Integer at = order.get(place(die));
          if (at != null) {
            ClusterRule rated = ClusterRule.of(around, at);
            risks[die] = rated.risk();
            scores[die] = rated.score();
            seen[die] = rated.seen();
          }
        }
      }
    }
    for (Scores scale : scales) {
      scale.add(
          Rule.CLUSTER,
          scale.isFixed() ? risks : scores,
          die -> Claim.NO_TEST,
          scale.isFixed() ? risks : seen);
    }
  }

  private void addNeighbourhoods(Map<String, FailMap> wafers) {
    // Farther neighbours weigh less, so the 24 of the larger square vary as 15 equal ones would.
    int neighbours = settings.window() == 3 ? 8 : 15;
    double[] shares = none();
    double[] scores = none();
    for (int wafer = 0; wafer < judged.length; wafer++) {
      FailMap own = wafers.get(group.dies().wafers().get(wafer));
      if (own != null) {
        // One pass over the tester's own fails, so that ink never spreads.
        double[] around =
            new Neighbourhood(own.x(), own.y()).shares(own.fails(), settings.window() / 2);
        Map<FailMap.Place, Integer> order = own.order();
        Map<Double, Double> known = new HashMap<>();
        double failing = own.failing();
        for (int die : judged[wafer]) {
          Integer at = order.get(place(die));
          shares[die] = at == null ? Double.NaN : around[at];
          scores[die] =
              known.computeIfAbsent(
                  shares[die], share -> score(share, share * neighbours, neighbours, failing));
        }
      }
    }
    add(Rule.GDBN, shares, scores);
  }

  private void addStack(FailMap lot) {
    double[] shares = none();
    double[] scores = none();
    double failing = lot.failing();
    Map<List<Integer>, Double> known = new HashMap<>();
    for (int die : Stream.of(judged).flatMapToInt(IntStream::of).toArray()) {
      int[] count = lot.counts().get(place(die));
      if (count != null && count[0] >= FEWEST_WAFERS) {
        double share = (double) count[1] / count[0];
        shares[die] = share;
        scores[die] =
            known.computeIfAbsent(
                List.of(count[0], count[1]),
                unused -> score(share, count[1], count[0] - 1, failing));
      }
    }
    add(Rule.STACK, shares, scores);
  }

  /** By the chance that at least so many of some dies fail, if each does so on its own. */
  private double score(double share, double fails, int dies, double failing) {
    if (!(fails > 0)) {
      return share;
    }
    double score =
        Rarity.score(Beta.regularizedBeta(failing, fails, Math.max(1, dies - fails + 1)));
    return share + 1e-9 >= settings.badShare()
        ? score
        : -HARMLESS * StrictMath.expm1(-score / HARMLESS);
  }

  private void add(Rule rule, double[] shares, double[] rarities) {
    for (Scores scores : scales) {
      scores.add(rule, scores.isFixed() ? shares : rarities, die -> Claim.NO_TEST, shares);
    }
  }

  private FailMap.Place place(int die) {
    return FailMap.Place.of(group.dies().x()[die], group.dies().y()[die]);
  }

  private double[] none() {
    double[] none = new double[group.dies().passing()];
    Arrays.fill(none, Double.NaN);
    return none;
  }
}
