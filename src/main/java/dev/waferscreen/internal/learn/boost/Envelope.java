package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Rounding;
import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * How far one test's good dies reach to either side of their median. A value's level counts the
 * multiples of that reach which it is beyond.
 */
public record Envelope(double middle, Side below, Side above) implements Serializable {
  private static final double[] MULTIPLES = {1.1, 1.25, 1.5, 2, 3, 5, 10};

  /** The highest level. */
  public static final int LEVELS = MULTIPLES.length;

  /** Fewer good dies than this say nothing about how far they reach. */
  private static final int FEWEST = 20;

  /** A side reaches at least this share of the other, since on a coarse scale it may be empty. */
  private static final double FLOOR = 0.5;

  /** The reach of a constant, as a share of its value: some steps of a float. */
  private static final double NOISE = 0x1p-20;

  private static final Side ENDLESS =
      new Side(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0);

  /** No value is outside it. */
  static final Envelope UNKNOWN = new Envelope(0, ENDLESS, ENDLESS);

  /** How far from the middle the farthest die of each class is, and the next after it. */
  public record Side(double good, double nextGood, double defective, double nextDefective)
      implements Serializable {
    /** A training die is judged by the others alone, as a new die would be. */
    private double reach(double distance, int label) {
      return label == Label.GOOD && distance == good ? nextGood : good;
    }

    private double shown(double distance, int label) {
      return label == Label.DEFECTIVE && distance == defective ? nextDefective : defective;
    }
  }

  /** Takes a sample of each class in rising order. A good die with a code widens nothing. */
  public static Envelope of(double[] goodDies, double[] defective) {
    double[] good = InstrumentCodes.in(goodDies, defective).without(goodDies);
    // A test on which all dies agree is a setting, and no left-out die could speak against a guard
    // on it.
    boolean setting =
        good.length > 0
            && good[0] == good[good.length - 1]
            && DoubleStream.of(defective).allMatch(value -> value == good[0]);
    if (good.length < FEWEST || setting) {
      return UNKNOWN;
    }
    double middle = good[good.length / 2];
    double least = Math.max(Float.MIN_NORMAL, Math.abs(middle) * NOISE);
    return new Envelope(
        middle, side(good, defective, middle, -1, least), side(good, defective, middle, 1, least));
  }

  private static Side side(
      double[] good, double[] defective, double middle, int way, double least) {
    double floor = Math.max(least, FLOOR * far(good, middle, -way, 1));
    return new Side(
        Math.max(floor, far(good, middle, way, 0)),
        Math.max(floor, far(good, middle, way, 1)),
        far(defective, middle, way, 0),
        far(defective, middle, way, 1));
  }

  private static double far(double[] sorted, double middle, int way, int rank) {
    return rank >= sorted.length
        ? 0
        : way * (sorted[way < 0 ? rank : sorted.length - 1 - rank] - middle);
  }

  static double multiple(int level) {
    return MULTIPLES[level - 1];
  }

  /** Whether there were enough good dies to draw it. */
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

  /** A short decimal, which reads well as a limit. */
  private double limit(double reach, int level) {
    double exact = middle + multiple(level) * reach;
    for (int digits = 1; digits < Rounding.MAX_DIGITS; digits++) {
      double rounded = Rounding.significant(exact, digits) + 0.0;
      if (Math.abs(rounded - exact) <= Math.abs(reach) / 32) {
        return rounded;
      }
    }
    return exact;
  }

  /** Whether a known defective die has this level on that side. */
  public static boolean shows(Side side, int level) {
    return level(side.defective, side.good) >= level;
  }

  /** Whether a value can have a level at all. Nearly none can, so this is asked first. */
  public boolean isOutside(double value) {
    return (value - middle > above.nextGood || middle - value > below.nextGood)
        && Double.isFinite(value);
  }

  /**
   * The level of a value.
   *
   * @param label of a training die; {@link Label#UNKNOWN} for any other
   * @param shown whether it counts only as far as another defective die is out there too
   */
  public int level(double value, int label, boolean shown) {
    Side side = value < middle ? below : above;
    double distance = Math.abs(value - middle);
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
