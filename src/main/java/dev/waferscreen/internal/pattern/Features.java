package dev.waferscreen.internal.pattern;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The named figures by which a model tells a wafer's pattern. The coefficients in the jar hold for
 * exactly these, so any change to one needs a new fit by {@code src/bench/run train}.
 */
public final class Features {
  private final Map<String, Double> values;
  private final String prefix;

  private Features(Map<String, Double> values, String prefix) {
    this.values = values;
    this.prefix = prefix;
  }

  /** They are the same for a map that is turned or mirrored, and always in the same order. */
  public static Map<String, Double> of(BinMap map) {
    return of(new Disc(map.upright()));
  }

  static Map<String, Double> of(Disc disc) {
    Features all = new Features(new LinkedHashMap<>(), "");
    all.in("wafer").addWhole(disc);
    RingFeatures.add(disc, all);
    SpotFeatures.add(disc, all);
    ClusterFeatures.add(disc, all);
    LineFeatures.add(disc, all);
    return all.values;
  }

  private void addWhole(Disc disc) {
    BinMap map = disc.map;
    double share = disc.failShare;
    put("fail_share", share);
    put("fail_odds", Math.log((share + 0.01) / (1.01 - share)));
    put("dies", Math.log(map.dies.length));
    put("inner", arcsine(disc.count(cell -> disc.depth[cell] > 4).share(share)));
    Disc.Count[] byDepth = disc.counts(8, cell -> disc.depth[cell]);
    for (int depth = BinMap.EDGE; depth < 7; depth++) {
      put("depth" + depth, arcsine(byDepth[depth].share(share)));
    }
    for (int percent : new int[] {3, 25, 50, 75, 90, 98}) {
      put("local_p" + percent, arcsine(disc.localShare(percent / 100.0)));
    }
    Disc.Window near = disc.window(1);
    int[] fails = IntStream.of(map.dies).filter(map::failed).toArray();
    Disc.Count besideFails =
        IntStream.of(fails)
            .mapToObj(cell -> new Disc.Count(near.fails()[cell] - 1, near.dies()[cell] - 1))
            .reduce(Disc.Count.NONE, Disc.Count::plus);
    put("clumping", arcsine(besideFails.share(share)) - arcsine(share));
    long lone = IntStream.of(fails).filter(cell -> near.fails()[cell] == 1).count();
    put("lone", lone / (fails.length + 1.0));
  }

  /** Adds to the same features, under names that start with a group's. */
  Features in(String group) {
    return new Features(values, prefix + group + ".");
  }

  void put(String name, double value) {
    values.put(prefix + name, value);
  }

  /** A share on the scale where counting scatters alike at every level. */
  static double arcsine(double share) {
    return Math.asin(Math.sqrt(share));
  }

  /** Keeps an overwhelming figure from outweighing all others. */
  static double damped(double value) {
    return Math.signum(value) * Math.log1p(Math.abs(value));
  }
}
