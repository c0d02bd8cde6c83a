package dev.waferscreen.internal.pattern;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The named features from which the model tells a wafer's pattern. The coefficients in the jar hold
 * for exactly these, so any change to one needs a new fit by {@code src/bench/run train}.
 */
public record PatternFeatures(Map<String, Double> values, String prefix) {
  /** They are the same for a map that is turned or mirrored, and always in the same order. */
  public static Map<String, Double> of(BinMap map) {
    return of(new UnitDisc(map.canonical()));
  }

  static Map<String, Double> of(UnitDisc disc) {
    PatternFeatures all = new PatternFeatures(new LinkedHashMap<>(), "");
    all.in("wafer").addWhole(disc);
    RingFeatures.add(disc, all);
    all.in("square3").addWorstSquares(disc, 1);
    all.in("square5").addWorstSquares(disc, 2);
    all.in("small_square").addWorstSquares(disc, disc.inDies(0.07));
    all.in("middle_square").addWorstSquares(disc, disc.inDies(0.2));
    all.in("large_square").addWorstSquares(disc, disc.inDies(0.33));
    ClusterFeatures.add(disc, all);
    LineFeatures.add(disc, all);
    return all.values;
  }

  private void addWhole(UnitDisc disc) {
    double share = disc.failShare;
    put("fail_share", share);
    put("fail_odds", Math.log((share + 0.01) / (1.01 - share)));
    put("dies", Math.log(disc.whole.dies()));
    put("background", arcsine(disc.background));
    FailCount[] byDepth = disc.map.counts(8, cell -> disc.edgeDistance[cell]);
    for (int depth = BinMap.EDGE; depth < byDepth.length; depth++) {
      put("depth" + depth, arcsine(byDepth[depth].share(share)));
    }
  }

  /** The square with the most fails in each zone from the middle to the edge, and of all. */
  private void addWorstSquares(UnitDisc disc, int reach) {
    double usual = disc.background;
    double[] zones = new double[5];
    double most = -1;
    int worst = disc.map.dies[0];
    for (int cell : disc.map.dies) {
      FailCount square = disc.square(cell, reach);
      double sigmas =
          (square.share() - usual) * Math.sqrt(square.dies() / ((usual + 0.03) * (1 - usual)));
      double radius = disc.radius[cell];
      int zone =
          disc.edgeDistance[cell] <= 3
              ? 4
              : radius < 0.18 ? 0 : radius < 0.4 ? 1 : radius < 0.72 ? 2 : 3;
      zones[zone] = Math.max(zones[zone], sigmas);
      worst = sigmas > most ? cell : worst;
      most = Math.max(most, sigmas);
    }
    for (int zone = 0; zone < zones.length; zone++) {
      put("zone" + zone, damped(zones[zone]));
    }
    put("sigmas", damped(most));
    put("radius", disc.radius[worst]);
    put("share", disc.square(worst, reach).share());
  }

  /** A view that adds to the same features, with a group's name as their prefix. */
  PatternFeatures in(String group) {
    return new PatternFeatures(values, prefix + group + ".");
  }

  void put(String name, double value) {
    values.put(prefix + name, value);
  }

  /** The variance-stabilizing transform: a share then scatters alike at every level. */
  static double arcsine(double share) {
    return Math.asin(Math.sqrt(share));
  }

  /** A signed logarithm, which keeps one huge feature from outweighing all others. */
  static double damped(double value) {
    return Math.signum(value) * Math.log1p(Math.abs(value));
  }
}
