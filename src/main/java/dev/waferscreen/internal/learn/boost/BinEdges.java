package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The histogram bins of one test. Bin 0 holds the missing values, and bin {@code b} from 1 up is
 * {@code [low(b), low(b + 1))}. The first and the last of those are open.
 *
 * <p>The edges become a model's limits, so each is the roundest number that splits the sample in
 * the same way.
 */
public final class BinEdges implements Serializable {

  /** The most bins, the missing one included. It is a power of two, so that it can mask a byte. */
  public static final int BINS = 128;

  private static final int QUANTILES = 32;
  private static final int DEFECTIVE_QUANTILES = 16;
  private static final int SPIKES = 4;

  /** A cut may move by 1 / LEEWAY of a bin to reach a rounder number. */
  private static final int LEEWAY = 6;

  /** The size of the look-up table that spares {@link #binOf} a binary search. */
  private static final int CELLS = 1024;

  /** The lower edge of each bin, padded with infinity. */
  private final double[] lows = new double[BINS + 1];

  /** For each of the equally wide cells, the lowest bin that its values can be in. */
  private final byte[] firstBins = new byte[CELLS];

  private final double origin;
  private final double cellsPerUnit;

  private final int bins;
  private final GoodRange goodRange;
  private final InstrumentCodes codes;
  private final double resolution;
  private final BitSet spikeBins = new BitSet();

  /**
   * Cuts at quantiles of all dies and of the defective ones, ever finer towards both ends, and
   * around spikes, which are values that defective dies pile up on. Both samples are sorted.
   */
  public BinEdges(double[] good, double[] defective) {
    this(good, defective, GoodRange.of(good, defective), 1);
  }

  /**
   * Also cuts at the limit of each level of the given range, so that a guard is a range of bins.
   *
   * @param share the share of the good training dies that the sample holds
   */
  BinEdges(double[] good, double[] defective, GoodRange goodRange, double share) {
    double[] all = Sorting.finite(ArrayUtils.addAll(good, defective));
    TreeSet<Double> edges = new TreeSet<>();
    cutQuantiles(edges, all, all, QUANTILES);
    cutQuantiles(edges, all, defective, DEFECTIVE_QUANTILES);
    for (int rank = 1; rank < all.length / QUANTILES; rank += Math.max(1, rank / 2)) {
      cutNear(edges, all, all, rank, rank / LEEWAY);
    }
    codes = InstrumentCodes.in(all);
    double[] readings = codes.without(good);
    if (readings.length > 0) {
      cutAround(edges, all, readings[0], readings[readings.length - 1]);
    }
    resolution = resolution(readings);
    double[] spikes = spikes(defective);
    for (double spike : spikes) {
      cutAtSpike(edges, all, spike, share);
    }
    this.goodRange = goodRange;
    for (int level = 1; level <= GoodRange.LEVELS && goodRange.isKnown(); level++) {
      edges.addAll(List.of(goodRange.low(level), goodRange.high(level)));
      cutAround(edges, all, goodRange.low(level), Math.nextDown(goodRange.high(level)));
    }
    Arrays.fill(lows, Double.POSITIVE_INFINITY);
    lows[0] = Double.NEGATIVE_INFINITY;
    lows[1] = Double.NEGATIVE_INFINITY;
    int bin = 2;
    for (double edge : edges) {
      lows[bin++] = edge;
    }
    bins = bin;
    // The few edges far out in the tails must not stretch the cells.
    double[] usual = codes.without(all);
    origin = usual.length == 0 ? 0 : usual[usual.length / 100];
    double span = usual.length == 0 ? 0 : usual[usual.length - 1 - usual.length / 100] - origin;
    cellsPerUnit = Double.isFinite(CELLS / span) ? CELLS / span : 0;
    Arrays.fill(firstBins, (byte) 1);
    for (int above = 2; above < bins; above++) {
      Arrays.fill(firstBins, cell(lows[above]) + 1, CELLS, (byte) above);
    }
    for (double spike : spikes) {
      // A value that many good dies have too is no spike, but a reading of a coarse test.
      if (upTo(good, spike) - rank(good, spike) <= good.length / 100) {
        spikeBins.set(binOf(spike));
      }
    }
  }

  /** The lower half is cut below its quantiles and the upper half above, so that none is split. */
  private static void cutQuantiles(Set<Double> edges, double[] all, double[] sample, int count) {
    for (int i = 0; i <= count / 2 && sample.length > 0; i++) {
      int rank = (int) ((long) i * (sample.length - 1) / count);
      cutNear(edges, all, sample, rank, Math.min(rank, sample.length / count) / LEEWAY);
    }
  }

  /** Cuts at a rank from each end of a sample, or at a rounder number within the leeway. */
  private static void cutNear(
      Set<Double> edges, double[] all, double[] sample, int rank, int leeway) {
    int mirrored = sample.length - 1 - rank;
    cut(edges, all, rank(all, sample[rank - leeway]), rank(all, sample[rank + leeway]));
    cut(edges, all, upTo(all, sample[mirrored - leeway]), upTo(all, sample[mirrored + leeway]));
  }

  /** Cuts before one of the ranks in a range, unless that leaves no value on one side. */
  private static void cut(Set<Double> edges, double[] all, int first, int last) {
    int from = Math.max(1, first);
    int to = Math.min(all.length - 1, last);
    if (from <= to && all[from - 1] < all[to]) {
      edges.add(Rounding.roundest(all[from - 1], all[to]));
    }
  }

  /** Cuts in the gap below {@code low} and in the gap above {@code high}. */
  private static void cutAround(Set<Double> edges, double[] all, double low, double high) {
    for (int rank : new int[] {rank(all, low), upTo(all, high)}) {
      cut(edges, all, rank, rank);
    }
  }

  /** The commonest values, of those that at least two dies and one in fifty have. */
  private static double[] spikes(double[] sorted) {
    ToIntFunction<Double> dies = value -> upTo(sorted, value) - rank(sorted, value);
    int least = Math.max(2, sorted.length / 50);
    return IntStream.rangeClosed(0, sorted.length - least)
        .filter(i -> sorted[i] == sorted[i + least - 1])
        .mapToObj(i -> sorted[i])
        .distinct()
        .sorted(Comparator.comparingInt(dies).reversed())
        .limit(SPIKES)
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** How many values are below {@code value}. */
  private static int rank(double[] sorted, double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** How many values are at most {@code value}. */
  private static int upTo(double[] sorted, double value) {
    return rank(sorted, Math.nextUp(value));
  }

  /** The median gap between distinct readings, or 0 if hardly any two dies read the same. */
  private static double resolution(double[] sorted) {
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > 0)
            .toArray();
    boolean continuous = gaps.length == 0 || gaps.length > 0.9 * (sorted.length - 1);
    return continuous ? 0 : Sorting.finite(gaps)[gaps.length / 2];
  }

  /**
   * Gives a spike a bin that is at least as wide as the test's resolution. Dies outside the sample
   * fill the gaps around it, so the bin takes only the sample's share of those gaps.
   */
  private void cutAtSpike(NavigableSet<Double> edges, double[] all, double spike, double share) {
    boolean floats = DoubleStream.of(all).allMatch(value -> (float) value == value);
    double width = Math.max(resolution, floats ? Math.ulp((float) spike) : 0);
    double low = spike - width / 2;
    double high = spike + width / 2;
    int first = rank(all, low);
    int after = upTo(all, high);
    edges.subSet(low, true, high, true).clear();
    if (first > 0) {
      double gap = Math.max(0.99 * width, share * (spike - all[first - 1]));
      double outer = Math.min(Math.nextDown(low), Math.max(all[first - 1], spike - gap));
      double edge = spikeEdge(low, Math.min(low, Rounding.roundest(outer, low)), spike);
      replace(edges, all[first - 1], all[first], edge);
    }
    if (after < all.length) {
      double gap = Math.max(0.99 * width, share * (all[after] - spike));
      double outer = Math.max(Math.nextUp(high), Math.min(all[after], spike + gap));
      double edge = spikeEdge(high, Rounding.roundest(high, outer), spike);
      replace(edges, all[after - 1], all[after], edge);
    }
  }

  /** Halfway to the next reading, such as 38.5 beside 39, unless the further edge is rounder. */
  private static double spikeEdge(double halfway, double further, double spike) {
    double tidy = Rounding.significant(halfway, 12);
    return Math.abs(tidy - halfway) < Math.abs(halfway - spike) / 10_000
            && Rounding.digits(tidy) <= Rounding.digits(further)
        ? tidy
        : further;
  }

  /** Makes an edge the only one in the gap between two values. */
  private static void replace(NavigableSet<Double> edges, double below, double above, double edge) {
    edges.subSet(below, false, above, true).clear();
    edges.add(edge);
  }

  /** Whether a condition's range is at least as wide as the test's resolution. */
  public boolean resolves(BinCondition condition) {
    // Limits are short decimals, so their difference may fall short by a rounding error.
    return low(condition.to()) - low(condition.from()) >= 0.999 * resolution;
  }

  /**
   * Where to cut between two bins that have only empty ones between them: at the roundest edge, and
   * in a tie at the one nearest to the middle.
   */
  public int cutBetween(int below, int above) {
    double middle = low(below + 1) / 2 + low(above) / 2;
    int best = above;
    for (int cut = below + 1; cut < above; cut++) {
      int rounder = Rounding.digits(low(best)) - Rounding.digits(low(cut));
      if (rounder > 0
          || (rounder == 0 && Math.abs(low(cut) - middle) < Math.abs(low(best) - middle))) {
        best = cut;
      }
    }
    return best;
  }

  public GoodRange goodRange() {
    return goodRange;
  }

  /** The overflow codes that were found in the sample. */
  public InstrumentCodes codes() {
    return codes;
  }

  public boolean isSpike(int bin) {
    return spikeBins.get(bin);
  }

  public int bins() {
    return bins;
  }

  public double low(int bin) {
    return lows[bin];
  }

  /** A larger value never has a lower cell, however the product rounds. */
  private int cell(double value) {
    return Math.max(0, Math.min(CELLS - 1, (int) ((value - origin) * cellsPerUnit)));
  }

  /** The bins of the values at the indexes {@code dies}. */
  public byte[] binsOf(double[] values, int[] dies) {
    byte[] found = new byte[dies.length];
    for (int i = 0; i < dies.length; i++) {
      found[i] = (byte) binOf(values[dies[i]]);
    }
    return found;
  }

  public int binOf(double value) {
    if (!Double.isFinite(value)) {
      return 0;
    }
    int bin = firstBins[cell(value)];
    while (value >= lows[bin + 1]) {
      bin++;
    }
    return bin;
  }
}
