package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.stats.Neighbourhood;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The measurements of a {@link GroupDies}, and its passing dies by wafer and site. */
public final class GroupValues {
  private final WholeWafer source;
  private final GroupDies dies;

  /** Each die's place in the source. */
  private final int[] places;

  private final int[][] byWafer;
  private final int[][] bySite;

  /** A cell is one site on one wafer. These have each passing die's, and the dies of each. */
  private final int[] cellOf;

  private final int[][] byCell;
  private final Map<Integer, Neighbourhood> neighbourhoods = new HashMap<>();

  /** Takes dies whose numbers are their ids, and whose keys are their lot, wafer and site. */
  public GroupValues(WholeWafer source) {
    this.source = source;
    long[] hashes = hashes(source);

    double[] x = source.attribute(LocatedBlock.Attribute.X);
    double[] y = source.attribute(LocatedBlock.Attribute.Y);
    places = order(source, hashes, x, y);
    int passing = source.passing().length;
    BitSet measured = new BitSet();
    IntStream.range(0, passing).forEach(die -> measured.set(die, hashes[places[die]] != 0));
    byte[] labels = new byte[places.length];
    IntStream.range(0, labels.length)
        .forEach(die -> labels[die] = (byte) source.label(places[die]));
    List<String> wafers = new ArrayList<>();
    List<String> sites = new ArrayList<>();
    int[] wafer = number(key -> WaferKey.of(key).text(), wafers);
    int[] site = number(key -> KeyText.values(key).get(2), sites);
    dies =
        new GroupDies(
            source.name(),
            wafers,
            sites,
            wafer,
            site,
            IntStream.of(places).mapToLong(source::number).toArray(),
            IntStream.of(places).mapToDouble(die -> x[die]).toArray(),
            IntStream.of(places).mapToDouble(die -> y[die]).toArray(),
            labels,
            passing,
            measured);
    byWafer = dies.byWafer();
    bySite = dies.grouped(sites.size(), die -> site[die]);
    Map<String, Integer> cells = new HashMap<>();
    cellOf =
        IntStream.range(0, passing)
            .map(die -> cells.computeIfAbsent(source.key(places[die]), key -> cells.size()))
            .toArray();
    byCell = dies.grouped(cells.size(), die -> cellOf[die]);
  }

  private static int[] order(WholeWafer source, long[] hashes, double[] x, double[] y) {
    List<Integer> sorted =
        IntStream.range(0, hashes.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingLong(die -> hashes[die])
                    .thenComparing(source::key)
                    .thenComparingDouble(die -> x[die])
                    .thenComparingDouble(die -> y[die]))
            .toList();
    double[] failed = source.attribute(LocatedBlock.Attribute.FAILED);
    List<Integer> passing =
        sorted.stream()
            .filter(die -> failed[die] == 0)
            .collect(Collectors.toCollection(ArrayList::new));
    // Dies with equal values lie together so far.
    Collections.shuffle(passing, new Random(0));
    return Stream.concat(passing.stream(), sorted.stream().filter(die -> failed[die] != 0))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** They are 0 for a die without values, and ignore the tests' order and those that it lacks. */
  private static long[] hashes(WholeWafer source) {
    long[] hashes = new long[source.size()];
    for (int test = 0; test < source.tests(); test++) {
      double[] values = source.values(test);
      for (int die = 0; die < hashes.length; die++) {
        long mixed = (Double.doubleToRawLongBits(values[die]) + 1) * 0x9e3779b97f4a7c15L;
        hashes[die] +=
            Double.isFinite(values[die]) ? (mixed ^ mixed >>> 32) * 0xbf58476d1ce4e5b9L : 0;
      }
    }
    return hashes;
  }

  /** Fills in the names that some part of the dies' keys has, and gives each die's place there. */
  private int[] number(UnaryOperator<String> part, List<String> names) {
    Map<String, String> byKey = new HashMap<>();
    IntStream.of(places).forEach(die -> byKey.computeIfAbsent(source.key(die), part));
    byKey.values().stream().distinct().sorted(KeyText.ORDER).forEach(names::add);
    Map<String, Integer> numbers = Names.indexes(names);
    return IntStream.of(places)
        .map(die -> Objects.requireNonNull(numbers.get(byKey.get(source.key(die)))))
        .toArray();
  }

  public GroupDies dies() {
    return dies;
  }

  /** The passing dies' values of one test. */
  public double[] of(int test) {
    double[] all = source.values(test);
    double[] values = new double[dies.passing()];
    for (int die = 0; die < values.length; die++) {
      values[die] = Double.isFinite(all[places[die]]) ? all[places[die]] : Double.NaN;
    }
    return values;
  }

  public int[][] byWafer() {
    return byWafer;
  }

  int[][] bySite() {
    return bySite;
  }

  int[][] byCell() {
    return byCell;
  }

  int[] cellOf() {
    return cellOf;
  }

  /** Each value less the median of its neighbours on its wafer; NaN where it has too few. */
  double[] residuals(double[] values) {
    double[] residuals = new double[values.length];
    for (int[] own : byWafer) {
      if (own.length > 0) {
        double[] medians =
            neighbourhoods
                .computeIfAbsent(
                    own[0],
                    unused ->
                        new Neighbourhood(
                            RealArrays.at(dies.x(), own), RealArrays.at(dies.y(), own)))
                .medians(RealArrays.at(values, own));
        for (int i = 0; i < own.length; i++) {
          residuals[own[i]] = values[own[i]] - medians[i];
        }
      }
    }
    return residuals;
  }
}
