package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Rounding;
import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * How far one test's good dies reach below and above their median, which is what a {@link Guard}
 * measures a die by. A value's level is the number of {@link #MULTIPLES} of that reach which it
 * lies beyond. With a median of 10 and good dies up to 12, the value 13.5 is 1.75 reaches out, and
 * so has level 3.
 */
public record GoodRange(double median, Side below, Side above) implements Serializable {
  private static final double[] MULTIPLES = {1.1, 1.25, 1.5, 2, 3, 5, 10};

  public static final int LEVELS = MULTIPLES.length;

  /** Fewer good dies than this say nothing about how far they reach. */
  private static final int MIN_GOOD_DIES = 20;

  /** Each side reaches at least this share of the other, since on a coarse test it may be empty. */
  private static final double FLOOR = 0.5;

  /** The reach of a constant, as a share of its value. It covers a float's rounding errors. */
  private static final double NOISE = 0x1p-20;

  private static final Side UNBOUNDED =
      new Side(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0);

  /** No value is outside it. */
  static final GoodRange UNKNOWN = new GoodRange(0, UNBOUNDED, UNBOUNDED);

  /** The distances from the median to the farthest and the second farthest die of each class. */
  public record Side(double good, double nextGood, double defective, double nextDefective)
      implements Serializable {
    /** A training die is left out of its own reference, to be judged as a new die would be. */
    private double reach(double distance, int label) {
      return label == Label.GOOD && distance == good ? nextGood : good;
    }

    private double shown(double distance, int label) {
      return label == Label.DEFECTIVE && distance == defective ? nextDefective : defective;
    }
  }

  /** Takes a sorted sample of each class. A good die with an overflow code widens nothing. */
  public static GoodRange of(double[] goodDies, double[] defective) {
    double[] good = InstrumentCodes.in(goodDies, defective).without(goodDies);
    // A test on which all dies agree is a setting, and no die could speak against a guard on it.
    boolean constant =
        good.length > 0
            && good[0] == good[good.length - 1]
            && DoubleStream.of(defective).allMatch(value -> value == good[0]);
    if (good.length < MIN_GOOD_DIES || constant) {
      return UNKNOWN;
    }
    double median = good[good.length / 2];
    double least = Math.max(Float.MIN_NORMAL, Math.abs(median) * NOISE);
    return new GoodRange(
        median, side(good, defective, median, -1, least), side(good, defective, median, 1, least));
  }

  private static Side side(
      double[] good, double[] defective, double median, int sign, double least) {
    double floor = Math.max(least, FLOOR * distance(good, median, -sign, 1));
    return new Side(
        Math.max(floor, distance(good, median, sign, 0)),
        Math.max(floor, distance(good, median, sign, 1)),
        distance(defective, median, sign, 0),
        distance(defective, median, sign, 1));
  }

  private static double distance(double[] sorted, double median, int sign, int rank) {
    return rank >= sorted.length
        ? 0
        : sign * (sorted[sign < 0 ? rank : sorted.length - 1 - rank] - median);
  }

  static double multiple(int level) {
    return MULTIPLES[level - 1];
  }

  /** Whether the sample was enough to give limits. */
  public boolean isKnown() {
    return Double.isFinite(low(LEVELS)) && Double.isFinite(high(LEVELS));
  }

  /** The limit below which a value has at least this level. */
  public double low(int level) {
    return limit(-below.good, level);
  }

  /** The limit from which a value has at least this level. */
  public double high(int level) {
    return limit(above.good, level);
  }

  /** Rounded by up to 1/32 of the reach, so that it reads well as a limit. */
  private double limit(double reach, int level) {
    double exact = median + multiple(level) * reach;
    for (int digits = 1; digits < Rounding.MAX_DIGITS; digits++) {
      double rounded = Rounding.significant(exact, digits) + 0.0;
      if (Math.abs(rounded - exact) <= Math.abs(reach) / 32) {
        return rounded;
      }
    }
    return exact;
  }

  /** Whether a known defective die has this level on that side. */
  public static boolean hasDefectAt(Side side, int level) {
    return level(side.defective, side.good) >= level;
  }

  /** Whether a value can have a level above 0. Few can, so this cheap check comes first. */
  public boolean isOutside(double value) {
    return (value - median > above.nextGood || median - value > below.nextGood)
        && Double.isFinite(value);
  }

  /**
   * The level of a value.
   *
   * @param label that of a training die, and {@link Label#UNKNOWN} for any other
   * @param shown whether the value counts only as far out as another defective die lies
   */
  public int level(double value, int label, boolean shown) {
    Side side = value < median ? below : above;
    double distance = Math.abs(value - median);
    return level(
        shown ? Math.min(distance, side.shown(distance, label)) : distance,
        side.reach(distance, label));
  }

  private static int level(double distance, double reach) {
    int level = 0;
    while (level < LEVELS && distance > MULTIPLES[level] * reach) {
      level++;
    }
    return level;
  }
}
