package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.Distribution.Mode;
import dev.waferscreen.internal.stats.RobustSigma;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the wafers, or the sites, that clearly read a test higher, lower or wider than is usual
 * among them. It compares their deciles and not their medians, since the median of a test with two
 * modes jumps from one mode to the other.
 */
final class OffsetFinder {
  /** With fewer values, a wafer or a site has no offset of its own. */
  static final int FEWEST = 5;

  private static final int SAMPLE = 400;

  /** The standard error of a median, or of the log of a width, is 1.25 / sqrt(dies) sigmas. */
  private static final double STANDARD_ERROR = 1.25;

  /** The distance between the middle deciles of a normal distribution, in sigmas. */
  private static final double DECILE_GAP = 0.32;

  /** A width that grows this many times more than the decile gaps comes from other modes. */
  private static final double UNEVEN = 3;

  /** A set has a mode if this share of its dies lie there. */
  private static final double HAS_MODE = 0.01;

  private record Deciles(double[] values, double[] sample) {
    double usualGap() {
      return median(IntStream.range(0, 8).mapToDouble(i -> values[i + 1] - values[i]));
    }

    /** P90 - P10 with a margin of 0, and P70 - P30 with a margin of 2. */
    double width(int margin) {
      return values[8 - margin] - values[margin];
    }
  }

  private OffsetFinder() {}

  /**
   * The offsets of those sets of dies that have one.
   *
   * @param errors by how many standard errors a set must be off
   * @param whole the distribution of all values together
   */
  static Map<Integer, Offset> of(double[] values, int[][] sets, double errors, Distribution whole) {
    Map<Integer, Deciles> all = new HashMap<>();
    for (int set = 0; set < sets.length && sets.length > 1; set++) {
      int[] dies = sets[set];
      double[] sorted = sample(values, i -> dies[i], dies.length, SAMPLE);
      if (sorted.length >= FEWEST) {
        double[] deciles = new double[9];
        Arrays.setAll(deciles, i -> sorted[(i + 1) * sorted.length / 10]);
        all.put(set, new Deciles(deciles, sorted));
      }
    }
    Map<Integer, Offset> offsets = new HashMap<>();
    if (all.size() < 2) {
      return offsets;
    }
    double[] usual = new double[9];
    Arrays.setAll(usual, i -> median(all.values().stream().mapToDouble(set -> set.values[i])));
    double gap = median(all.values().stream().mapToDouble(Deciles::usualGap));
    Set<Mode> common = commonModes(all.values(), whole);
    all.forEach(
        (set, own) -> {
          Offset offset = offset(own, new Deciles(usual, usual), errors, gap, whole.resolution());
          Mode from = whole.nearest(own.values[4]);
          // A set that lies mostly in a mode that the others have too is another mix, not shifted.
          boolean otherMix =
              common.contains(from) && !from.equals(whole.nearest(offset.apply(own.values[4])));
          if (!otherMix && !offset.equals(Offset.NONE)) {
            offsets.put(set, offset);
          }
        });
    return offsets;
  }

  /** The modes that most sets have; none for a test with a single mode. */
  private static Set<Mode> commonModes(Collection<Deciles> sets, Distribution whole) {
    Map<Mode, Integer> setsWith = new HashMap<>();
    for (Deciles set : whole.modes().size() > 1 ? sets : List.<Deciles>of()) {
      Map<Mode, Integer> dies = new HashMap<>();
      DoubleStream.of(set.sample)
          .forEach(value -> dies.merge(whole.nearest(value), 1, Integer::sum));
      dies.values().removeIf(count -> count < HAS_MODE * set.sample.length);
      dies.keySet().forEach(mode -> setsWith.merge(mode, 1, Integer::sum));
    }
    setsWith.values().removeIf(count -> 2 * count <= sets.size());
    return setsWith.keySet();
  }

  /** A change of scale if the width clearly differs, or else a shift if the level does. */
  private static Offset offset(
      Deciles own, Deciles usual, double errors, double gap, double resolution) {
    double error = errors * STANDARD_ERROR / Math.sqrt(own.sample.length);
    double inner = StrictMath.log(own.width(2) / usual.width(2));
    double outer = StrictMath.log(own.width(0) / usual.width(0));
    double stretch = nearestToZero(Math.min(inner, outer), Math.max(inner, outer));
    if (own.sample.length >= RobustSigma.FEWEST
        && Math.min(own.width(2), usual.width(2)) > 3 * resolution
        && Math.abs(stretch) > error
        && Math.abs(stretch - StrictMath.log(own.usualGap() / gap)) < Math.log(UNEVEN)) {
      double factor = StrictMath.exp(-stretch);
      return new Offset(factor, usual.values[4] - factor * own.values[4]);
    }
    double[] shifts = new double[9];
    Arrays.setAll(shifts, i -> usual.values[i] - own.values[i]);
    Arrays.sort(shifts);
    // Take the smallest of the middle five, so that another mix of the same modes is no shift.
    double shift = nearestToZero(shifts[2], shifts[6]);
    return Math.abs(shift) > error * gap / DECILE_GAP ? new Offset(1, shift) : Offset.NONE;
  }

  private static double nearestToZero(double low, double high) {
    return Math.max(low, Math.min(high, 0));
  }

  /** It is one of the values, so that the levels of a coarse test stay on their scale. */
  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** The first {@code most} values that some dies have, in rising order. */
  static double[] sample(double[] values, IntUnaryOperator die, int dies, int most) {
    double[] sample = new double[Math.min(most, dies)];
    int count = 0;
    for (int i = 0; i < dies && count < sample.length; i++) {
      sample[count] = values[die.applyAsInt(i)];
      count += Double.isNaN(sample[count]) ? 0 : 1;
    }
    return Sorting.finite(count == sample.length ? sample : Arrays.copyOf(sample, count));
  }
}
