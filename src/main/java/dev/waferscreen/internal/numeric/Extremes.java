package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The few lowest and highest values of one test, with the dies that have each. That is enough to
 * tell its {@link InstrumentCodes}, and it merges exactly.
 *
 * <p>An overflow is a code by its size alone. Any other code lies far beyond all readings, and is
 * either typical of a code, as -999 is, or shared exactly by dies whose readings would scatter.
 */
public final class Extremes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Distinct values that are kept at each end, and the most of them that can be codes. */
  private static final int KEPT = 10;

  private static final int MOST_CODES = 3;

  // How far a code lies from the readings, in their widths. The more else speaks for it, the less.
  private static final double SHARED_AND_TYPICAL = 1;
  private static final double SHARED_OR_TYPICAL = 5;
  private static final double COMMON = 100;

  private static final int SHARED_BY = 3;

  /** A shared value that more of the dies have is common, and may well be a mode. */
  private static final double FEW = 0.1;

  /** One that this share of the dies have is the usual reading. */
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
    private static final long serialVersionUID = 1L;

    final double[] values = new double[KEPT];
    final long[] dies = new long[KEPT];
    double lowestOverflow = Double.POSITIVE_INFINITY;
    long overflows;

    End() {
      Arrays.fill(values, Double.NEGATIVE_INFINITY);
    }

    void add(double value, long count) {
      int place = 0;
      while (place < KEPT && values[place] > value) {
        place++;
      }
      if (place < KEPT && values[place] != value) {
        System.arraycopy(values, place, values, place + 1, KEPT - 1 - place);
        System.arraycopy(dies, place, dies, place + 1, KEPT - 1 - place);
        values[place] = value;
        dies[place] = 0;
      }
      if (place < KEPT) {
        dies[place] += count;
      }
    }

    void addOverflows(double lowest, long count) {
      lowestOverflow = Math.min(lowestOverflow, lowest);
      overflows += count;
    }

    void merge(End other) {
      for (int place = 0; place < KEPT && other.dies[place] > 0; place++) {
        add(other.values[place], other.dies[place]);
      }
      addOverflows(other.lowestOverflow, other.overflows);
    }

    long from(double lowest) {
      long count = overflows;
      for (int place = 0; place < KEPT && values[place] >= lowest; place++) {
        count += dies[place];
      }
      return count;
    }
  }

  /** NaN and infinity are missing values. */
  public void add(double value) {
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

  /** Adds the values at some places. */
  public void add(double[] values, int[] places) {
    // Nearly all values lie between the kept ones, and are only counted.
    double low = -bottom.values[KEPT - 1];
    double high = top.values[KEPT - 1];
    int between = 0;
    for (int place : places) {
      if (values[place] > low && values[place] < high) {
        between++;
      } else {
        add(values[place]);
        low = -bottom.values[KEPT - 1];
        high = top.values[KEPT - 1];
      }
    }
    dies += between;
  }

  /** From both ends inwards, so that sorted values are mostly just counted too. */
  void add(double[] values) {
    int[] places = new int[values.length];
    for (int i = 0; i < places.length; i++) {
      places[i] = i % 2 == 0 ? i / 2 : places.length - 1 - i / 2;
    }
    add(values, places);
  }

  public void merge(Extremes other) {
    top.merge(other.top);
    bottom.merge(other.bottom);
    dies += other.dies;
  }

  public InstrumentCodes codes() {
    // The most codes that leave readings between them, since those of one end hide the other's.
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
    for (int place = 0; place < count; place++) {
      boolean shared = scatters && end.dies[place] >= SHARED_BY;
      double share = (double) end.dies[place] / dies;
      boolean isCode =
          gap > SHARED_AND_TYPICAL * width
              && (isTypical(end.values[place])
                  ? shared || gap > SHARED_OR_TYPICAL * width
                  : shared
                      && share < MOST
                      && gap > (share <= FEW ? SHARED_OR_TYPICAL : COMMON) * width);
      if (!isCode) {
        return false;
      }
    }
    return true;
  }

  /** Its nines count to the digits of a float, or to all. */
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
    for (int place = above - 1; place >= 0; place--) {
      found.add(top.values[place]);
    }
    if (top.overflows > 0) {
      found.add(top.lowestOverflow);
    }
    return new InstrumentCodes(
        below == 0 ? -InstrumentCodes.OVERFLOW : 0.0 - bottom.values[below - 1],
        above == 0 ? InstrumentCodes.OVERFLOW : top.values[above - 1],
        List.copyOf(found));
  }

  /** The dies here that have one of the codes, which may be those of more dies than these. */
  public long diesWith(InstrumentCodes codes) {
    return top.from(codes.high()) + bottom.from(-codes.low());
  }
}
