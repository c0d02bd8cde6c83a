package dev.waferscreen.internal.learn.bins;

import dev.waferscreen.internal.numeric.Codes;
import dev.waferscreen.internal.numeric.Rounding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The bins of one test. Bin 0 holds the missing values, and bin {@code b} from 1 up is {@code
 * [low(b), low(b + 1))}, open at both ends of the axis.
 */
public final class BinEdges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Bins at most, the missing one included. A power of two, so that it can mask a byte. */
  public static final int BINS = 128;

  private static final int POOLED = 32;
  private static final int DEFECTIVE = 16;
  private static final int SPIKES = 4;

  /** A spike's bin reaches this share of its value to either side: some steps of a float. */
  private static final double SPIKE_WIDTH = 0x1p-20;

  /** The equal steps of the index that finds a bin. */
  private static final int CELLS = 1024;

  /** The lower edge of each bin, padded with infinity. */
  private final double[] lows = new double[BINS + 1];

  /** For each cell, the lowest bin that its values can be in. */
  private final byte[] firstBins = new byte[CELLS];

  private final double origin;
  private final double cellsPerUnit;

  private final int bins;
  private final Envelope envelope;
  private final Codes codes;
  private final BitSet spikeBins = new BitSet();

  /**
   * Cuts at quantiles of all dies and of the defective ones, ever finer towards both ends, and
   * around the values that defective dies pile up on. Both samples are in rising order.
   */
  public BinEdges(double[] good, double[] defective) {
    this(good, defective, Envelope.of(good, defective));
  }

  /** The same, and at the limits of an envelope. */
  BinEdges(double[] good, double[] defective, Envelope envelope) {
    double[] all =
        DoubleStream.concat(DoubleStream.of(good), DoubleStream.of(defective)).sorted().toArray();
    TreeSet<Double> edges = new TreeSet<>();
    cutQuantiles(edges, all, all, POOLED);
    cutQuantiles(edges, all, defective, DEFECTIVE);
    for (int rank = 1; rank < all.length / POOLED; rank += Math.max(1, rank / 2)) {
      cutAround(edges, all, all[rank], all[all.length - 1 - rank]);
    }
    codes = Codes.in(all);
    double[] readings = codes.without(good);
    if (readings.length > 0) {
      cutAround(edges, all, readings[0], readings[readings.length - 1]);
    }
    double[] spikes = spikes(defective);
    for (double spike : spikes) {
      double reach = Math.max(Math.abs(spike) * SPIKE_WIDTH, Float.MIN_NORMAL);
      int first = rank(all, spike);
      int after = rank(all, Math.nextUp(spike));
      if (first > 0) {
        edges.add(between(Math.max(all[first - 1], spike - reach), spike));
      }
      if (after < all.length) {
        edges.add(between(spike, Math.min(all[after], spike + reach)));
      }
    }
    this.envelope = envelope;
    for (int level = 1; level <= Envelope.LEVELS && envelope.isKnown(); level++) {
      edges.addAll(List.of(envelope.low(level), envelope.high(level)));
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
      // A value that many good dies have too is only a step of a coarse scale.
      if (rank(good, Math.nextUp(spike)) - rank(good, spike) <= good.length / 100) {
        spikeBins.set(binOf(spike));
      }
    }
  }

  /** The lower half is cut below its quantiles and the upper half above, so that none is split. */
  private static void cutQuantiles(Set<Double> edges, double[] all, double[] sample, int count) {
    for (int i = 0; i <= count / 2 && sample.length > 0; i++) {
      int rank = (int) ((long) i * (sample.length - 1) / count);
      cutAround(edges, all, sample[rank], sample[sample.length - 1 - rank]);
    }
  }

  /** Cuts in the gap below {@code low} and in the gap above {@code high}. */
  private static void cutAround(Set<Double> edges, double[] all, double low, double high) {
    for (int rank : new int[] {rank(all, low), rank(all, Math.nextUp(high))}) {
      if (rank > 0 && rank < all.length) {
        edges.add(between(all[rank - 1], all[rank]));
      }
    }
  }

  /** The commonest values, of those that at least two dies and one in fifty have. */
  private static double[] spikes(double[] sorted) {
    ToIntFunction<Double> dies = value -> rank(sorted, Math.nextUp(value)) - rank(sorted, value);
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

  /** A short decimal near the middle of {@code (below, above]}, which reads well as a limit. */
  private static double between(double below, double above) {
    double middle = below / 2 + above / 2;
    for (int digits = 1; digits <= Rounding.MAX_DIGITS; digits++) {
      double edge = Rounding.significant(middle, digits) + 0.0;
      if (edge > below && edge <= above && Math.abs(edge - middle) <= above / 8 - below / 8) {
        return edge;
      }
    }
    return above;
  }

  public Envelope envelope() {
    return envelope;
  }

  /** Those of the sample. */
  public Codes codes() {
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

  /** It never falls as the value rises, however it rounds. */
  private int cell(double value) {
    return Math.max(0, Math.min(CELLS - 1, (int) ((value - origin) * cellsPerUnit)));
  }

  /** The bins of the values at the places {@code dies}. */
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
