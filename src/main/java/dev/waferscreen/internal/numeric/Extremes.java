package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The few lowest and highest values of one test, with the number of dies that have each. That is
 * enough to recognize its {@link InstrumentCodes}, and it merges exactly.
 *
 * <p>An overflow is a code by its size alone. Any other code lies far beyond all readings, and is
 * either a typical number such as -999, or shared exactly by dies whose readings would scatter.
 */
public final class Extremes implements Serializable {

  /** This many distinct values are kept at each end. */
  private static final int KEPT = 10;

  private static final int MOST_CODES = 3;

  // A code must lie so many widths of the readings away: the weaker its other signs, the farther.
  private static final double SHARED_AND_TYPICAL = 1;
  private static final double SHARED_OR_TYPICAL = 5;
  private static final double COMMON = 100;

  private static final int SHARED_BY = 3;

  /** A value that more than this share of the dies have is common, and may well be a mode. */
  private static final double FEW = 0.1;

  /** A value that this share of the dies have is the usual reading. */
  private static final double MOST = 0.5;

  private static final Pattern NINES = Pattern.compile("0*9{3,}0*");

  /** The ends of whole numbers of 16 and 32 bits. */
  private static final Set<Double> FULL_SCALES =
      Set.of(32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0, 4294967295.0);

  private final End top = new End();

  /** It holds negated values. */
  private final End bottom = new End();

  private long dies;

  /** The highest values in falling order, and the overflows beyond them. */
  private static final class End implements Serializable {

    final double[] values = new double[KEPT];
    final long[] dies = new long[KEPT];
    double lowestOverflow = Double.POSITIVE_INFINITY;
    long overflows;

    End() {
      Arrays.fill(values, Double.NEGATIVE_INFINITY);
    }

    void add(double value, long count) {
      int i = 0;
      while (i < KEPT && values[i] > value) {
        i++;
      }
      if (i < KEPT && values[i] != value) {
        System.arraycopy(values, i, values, i + 1, KEPT - 1 - i);
        System.arraycopy(dies, i, dies, i + 1, KEPT - 1 - i);
        values[i] = value;
        dies[i] = 0;
      }
      if (i < KEPT) {
        dies[i] += count;
      }
    }

    void addOverflows(double lowest, long count) {
      lowestOverflow = Math.min(lowestOverflow, lowest);
      overflows += count;
    }

    void merge(End other) {
      for (int i = 0; i < KEPT && other.dies[i] > 0; i++) {
        add(other.values[i], other.dies[i]);
      }
      addOverflows(other.lowestOverflow, other.overflows);
    }

    long from(double lowest) {
      long count = overflows;
      for (int i = 0; i < KEPT && values[i] >= lowest; i++) {
        count += dies[i];
      }
      return count;
    }
  }

  /** NaN and infinity are missing values. */
  void add(double value) {
    if (Math.abs(value) < InstrumentCodes.OVERFLOW) {
      dies++;
      if (value >= top.values[KEPT - 1]) {
        top.add(value + 0.0, 1);
      }
      if (-value >= bottom.values[KEPT - 1]) {
        bottom.add(0.0 - value, 1);
      }
    } else if (Double.isFinite(value)) {
      (value > 0 ? top : bottom).addOverflows(Math.abs(value), 1);
    }
  }

  public void add(double[] values, int[] indexes) {
    // Nearly all values lie between the kept ones, and are only counted.
    double low = -bottom.values[KEPT - 1];
    double high = top.values[KEPT - 1];
    int between = 0;
    for (int i : indexes) {
      if (values[i] > low && values[i] < high) {
        between++;
      } else {
        add(values[i]);
        low = -bottom.values[KEPT - 1];
        high = top.values[KEPT - 1];
      }
    }
    dies += between;
  }

  /** Goes from both ends inwards, so that sorted values take the fast path too. */
  void add(double[] values) {
    int[] indexes = new int[values.length];
    for (int i = 0; i < indexes.length; i++) {
      indexes[i] = i % 2 == 0 ? i / 2 : indexes.length - 1 - i / 2;
    }
    add(values, indexes);
  }

  public void merge(Extremes other) {
    top.merge(other.top);
    bottom.merge(other.bottom);
    dies += other.dies;
  }

  public InstrumentCodes codes() {
    // Try the most codes first, since a code at one end widens the range and hides the other's.
    for (int count = 2 * MOST_CODES; count > 0; count--) {
      for (int above = Math.max(0, count - MOST_CODES);
          above <= Math.min(count, MOST_CODES);
          above++) {
        int below = count - above;
        double range = top.values[above] + bottom.values[below];
        if (range >= 0 && areCodes(top, above, range) && areCodes(bottom, below, range)) {
          return codes(below, above);
        }
      }
    }
    return codes(0, 0);
  }

  /** Whether an end's outermost values are all codes, beside readings with this range. */
  private boolean areCodes(End end, int count, double range) {
    // Without the outermost values, so that a few real outliers do not hide a code.
    double inner = top.values[KEPT - 1] + bottom.values[KEPT - 1];
    boolean scatters = inner > 0;
    // Readings that all agree have no width, so their size stands in.
    double width = scatters ? inner : range > 0 ? range : Math.abs(end.values[count]);
    double gap = count == 0 ? 0 : end.values[count - 1] - end.values[count];
    // Nearly every end stops here, which spares it the slow look at a value's digits.
    if (gap <= SHARED_AND_TYPICAL * width) {
      return count == 0;
    }
    for (int i = 0; i < count; i++) {
      boolean shared = scatters && end.dies[i] >= SHARED_BY;
      double share = (double) end.dies[i] / dies;
      double least = Double.POSITIVE_INFINITY;
      if (isTypical(end.values[i])) {
        least = shared ? SHARED_AND_TYPICAL : SHARED_OR_TYPICAL;
      } else if (shared && share < MOST) {
        least = share <= FEW ? SHARED_OR_TYPICAL : COMMON;
      }
      if (!(gap > least * width)) {
        return false;
      }
    }
    return true;
  }

  /** Whether it is a full scale, or all nines either in the 6 digits of a float or in 15. */
  private static boolean isTypical(double value) {
    return FULL_SCALES.contains(Math.abs(value))
        || IntStream.of(6, Rounding.MAX_DIGITS)
            .mapToObj(digits -> Double.toString(Rounding.significant(value, digits)))
            .anyMatch(text -> NINES.matcher(text.replaceAll("E.*|\\D", "")).matches());
  }

  private InstrumentCodes codes(int below, int above) {
    List<Double> found = new ArrayList<>();
    if (bottom.overflows > 0) {
      found.add(-bottom.lowestOverflow);
    }
    Arrays.stream(bottom.values, 0, below).forEach(value -> found.add(0.0 - value));
    for (int i = above - 1; i >= 0; i--) {
      found.add(top.values[i]);
    }
    if (top.overflows > 0) {
      found.add(top.lowestOverflow);
    }
    return new InstrumentCodes(
        below == 0 ? -InstrumentCodes.OVERFLOW : 0.0 - bottom.values[below - 1],
        above == 0 ? InstrumentCodes.OVERFLOW : top.values[above - 1],
        List.copyOf(found));
  }

  /** The dies here that have one of some codes, which may have been found on more dies. */
  public long diesWith(InstrumentCodes codes) {
    return top.from(codes.high()) + bottom.from(-codes.low());
  }
}
