package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import dev.waferscreen.internal.stats.Neighbourhood;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The measurements of a {@link GroupDies}, with its passing dies sorted by wafer and site. */
public final class GroupValues {
  /** What a die's key holds: the key of its wafer, and the name of its site. */
  private record SiteKey(String wafer, String site) {
    static SiteKey of(String key) {
      return new SiteKey(WaferKey.of(key).text(), KeyText.values(key).get(2));
    }
  }

  private final WholeWafer block;

  /** Each die's index in the block. */
  private final int[] order;

  private final GroupDies dies;
  private final Map<Integer, Neighbourhood> neighbourhoods = new HashMap<>();
  private final int[][] byWafer;
  final int[][] bySite;
  final int[][] byWaferSite;

  /** The sites of each wafer that have a passing die, and each such die's index among them. */
  final List<WaferSite> waferSites;

  final int[] waferSiteOf;

  /** Takes dies whose numbers are their ids, and whose keys are their lot, wafer and site. */
  public GroupValues(WholeWafer block) {
    this.block = block;
    long[] hashes = hashes(block);
    double[] x = block.attribute(Attribute.X);
    double[] y = block.attribute(Attribute.Y);
    int passing = block.passing().length;
    order = order(block, passing, hashes, x, y);
    BitSet measured = new BitSet();
    IntStream.range(0, passing).forEach(die -> measured.set(die, hashes[order[die]] != 0));
    byte[] labels = new byte[order.length];
    IntStream.range(0, labels.length).forEach(die -> labels[die] = (byte) block.label(order[die]));
    Map<String, SiteKey> known = new HashMap<>();
    List<SiteKey> keys =
        IntStream.of(order)
            .mapToObj(i -> known.computeIfAbsent(block.key(i), SiteKey::of))
            .toList();
    List<String> wafers = sorted(known.values().stream().map(SiteKey::wafer));
    List<String> sites = sorted(known.values().stream().map(SiteKey::site));
    dies =
        new GroupDies(
            block.name(),
            wafers,
            sites,
            indexes(keys.stream().map(SiteKey::wafer), wafers),
            indexes(keys.stream().map(SiteKey::site), sites),
            IntStream.of(order).mapToLong(block::number).toArray(),
            DoubleArrays.at(x, order),
            DoubleArrays.at(y, order),
            labels,
            passing,
            measured);
    waferSites = IntStream.range(0, passing).mapToObj(dies::waferSite).distinct().toList();
    waferSiteOf = indexes(IntStream.range(0, passing).mapToObj(dies::waferSite), waferSites);
    byWafer = dies.byWafer();
    bySite = dies.grouped(sites.size(), die -> dies.site()[die]);
    byWaferSite = dies.grouped(waferSites.size(), die -> waferSiteOf[die]);
  }

  private static int[] order(WholeWafer block, int passing, long[] hashes, double[] x, double[] y) {
    double[] failed = block.attribute(Attribute.FAILED);
    List<Integer> order = new ArrayList<>(IntStream.range(0, hashes.length).boxed().toList());
    order.sort(
        Comparator.<Integer, Boolean>comparing(die -> failed[die] != 0)
            .thenComparingLong(die -> hashes[die])
            .thenComparing(block::key)
            .thenComparingDouble(die -> x[die])
            .thenComparingDouble(die -> y[die]));
    // Sorting by hash leaves dies with equal values together, which would bias a sample.
    Collections.shuffle(order.subList(0, passing), new Random(0));
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  /** A die's hash ignores the order of the tests, and any that it lacks. It is 0 without values. */
  private static long[] hashes(WholeWafer block) {
    long[] hashes = new long[block.size()];
    for (int test = 0; test < block.tests(); test++) {
      double[] values = block.values(test);
      for (int die = 0; die < hashes.length; die++) {
        long mixed = (Double.doubleToRawLongBits(values[die]) + 1) * 0x9e3779b97f4a7c15L;
        hashes[die] +=
            Double.isFinite(values[die]) ? (mixed ^ mixed >>> 32) * 0xbf58476d1ce4e5b9L : 0;
      }
    }
    return hashes;
  }

  private static List<String> sorted(Stream<String> names) {
    return names.distinct().sorted(KeyText.ORDER).toList();
  }

  private static <T> int[] indexes(Stream<T> items, List<T> distinct) {
    Map<T, Integer> indexes = new HashMap<>();
    distinct.forEach(item -> indexes.put(item, indexes.size()));
    return items.mapToInt(indexes::get).toArray();
  }

  public GroupDies dies() {
    return dies;
  }

  /** The passing dies' values of one test, with NaN where they are missing. */
  public double[] of(int test) {
    double[] all = block.values(test);
    double[] values = new double[dies.passing()];
    for (int die = 0; die < values.length; die++) {
      values[die] = Double.isFinite(all[order[die]]) ? all[order[die]] : Double.NaN;
    }
    return values;
  }

  public int[][] byWafer() {
    return byWafer;
  }

  /** Each value less the median of its neighbours on its wafer; NaN where it has too few. */
  double[] residuals(double[] values) {
    double[] residuals = new double[values.length];
    for (int wafer = 0; wafer < byWafer.length; wafer++) {
      int[] own = byWafer[wafer];
      Neighbourhood near = neighbourhoods.computeIfAbsent(wafer, unused -> neighbourhood(own));
      double[] medians = near.medians(DoubleArrays.at(values, own));
      for (int i = 0; i < own.length; i++) {
        residuals[own[i]] = values[own[i]] - medians[i];
      }
    }
    return residuals;
  }

  private Neighbourhood neighbourhood(int[] own) {
    return new Neighbourhood(DoubleArrays.at(dies.x(), own), DoubleArrays.at(dies.y(), own));
  }
}
