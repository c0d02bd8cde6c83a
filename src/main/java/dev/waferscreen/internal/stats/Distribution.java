package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A test's own distribution: one or more modes, each with an {@link ExponentialTail} to either
 * side. It measures how far out a value is by its <em>surprisal</em> {@code -ln(p)}, where p is the
 * chance that a good die lies farther out on that side of the mode that explains the value best.
 *
 * @param modes in rising order
 * @param resolution the distance between the levels of a coarse test; otherwise 0
 * @param peaks the share of the dies in each mode, or in each overlapping peak of a single one
 */
public record Distribution(List<Mode> modes, double resolution, double[] peaks)
    implements Serializable {
  /** A test is coarse if its IQR is at most this many times its resolution. */
  private static final double COARSE = 3;

  /** The cap on a value in sigmas, which keeps its fourth power finite. */
  private static final double FARTHEST = 1e4;

  /** The sigma is the IQR / 1.35, and at least half the resolution or what its tails suggest. */
  public record Mode(double median, double sigma, ExponentialTail below, ExponentialTail above)
      implements Serializable {
    double surprisal(double value) {
      return value < median ? below.surprisal(median - value) : above.surprisal(value - median);
    }

    public double sigmas(double value) {
      return Math.max(-FARTHEST, Math.min(FARTHEST, (value - median) / sigma));
    }

    int dies() {
      return above.dies();
    }
  }

  /**
   * Empty for a constant, and with fewer than {@link RobustSigma#FEWEST} values. It assumes a
   * resolution of at least {@code finest}, and if that is above 0, even a constant has a
   * distribution.
   */
  public static Optional<Distribution> of(double[] sorted, double finest) {
    int all = sorted.length;
    if (all < RobustSigma.FEWEST || (sorted[0] == sorted[all - 1] && finest == 0)) {
      return Optional.empty();
    }
    double resolution = Math.max(finest, Modes.resolution(sorted));
    int[] bounds = Modes.bounds(sorted, resolution);
    List<Mode> modes = new ArrayList<>();
    for (int mode = 1; mode < bounds.length; mode++) {
      modes.add(mode(Arrays.copyOfRange(sorted, bounds[mode - 1], bounds[mode]), all, resolution));
    }
    double[] peaks =
        modes.size() == 1
            ? Modes.peaks(sorted, resolution)
            : modes.stream().mapToDouble(mode -> (double) mode.dies() / all).toArray();
    return Optional.of(new Distribution(modes, resolution, peaks));
  }

  private static Mode mode(double[] sorted, int all, double resolution) {
    double median = Sorting.quantile(sorted, 0.5);
    double width = Sorting.quantile(sorted, 0.75) - Sorting.quantile(sorted, 0.25);
    int dies = sorted.length;
    DoubleUnaryOperator down = share -> median - Sorting.quantile(sorted, share);
    DoubleUnaryOperator up = share -> Sorting.quantile(sorted, 1 - share) - median;
    ExponentialTail below = ExponentialTail.of(down, dies, all, width / 2, resolution);
    ExponentialTail above = ExponentialTail.of(up, dies, all, width / 2, resolution);
    double least = Math.max(resolution / 2, Math.max(below.scale(), above.scale()) / 2);
    return new Mode(median, Math.max(width / RobustSigma.IQR_SIGMAS, least), below, above);
  }

  /** NaN for a missing value. */
  public double surprisal(double value) {
    return nearest(value).surprisal(value);
  }

  public double[] surprisals(double[] values) {
    double[] results = new double[values.length];
    Mode first = modes.get(0);
    double down = first.below.startSurprisal() / first.below.start();
    double up = first.above.startSurprisal() / first.above.start();
    double low = modes.size() == 1 ? -first.below.start() : 0;
    double high = modes.size() == 1 ? first.above.start() : 0;
    boolean finite = Double.isFinite(down + up);
    for (int die = 0; die < results.length; die++) {
      // Nearly all dies lie short of both tails. They get a formula without a branch on the side.
      double off = values[die] - first.median;
      results[die] =
          off > low && off < high && finite
              ? Math.max(-off * down, off * up)
              : surprisal(values[die]);
    }
    return results;
  }

  /** How many sigmas each value lies above the median of its mode; NaN for a missing one. */
  public double[] standardized(double[] values) {
    double[] sigmas = new double[values.length];
    Mode only = modes.size() == 1 ? modes.get(0) : null;
    for (int die = 0; die < sigmas.length; die++) {
      sigmas[die] = (only == null ? nearest(values[die]) : only).sigmas(values[die]);
    }
    return sigmas;
  }

  /** The mode that explains a value best. */
  public Mode nearest(double value) {
    Mode nearest = modes.get(0);
    for (int mode = 1; mode < modes.size(); mode++) {
      nearest =
          modes.get(mode).surprisal(value) < nearest.surprisal(value) ? modes.get(mode) : nearest;
    }
    return nearest;
  }

  public Mode largestMode() {
    return modes.stream().max(Comparator.comparingInt(Mode::dies)).orElseThrow();
  }

  public boolean isCoarse() {
    return resolution > 0 && largestMode().sigma() * RobustSigma.IQR_SIGMAS <= COARSE * resolution;
  }

  /** The ends of the ranges of values with a lower surprisal than this, in rising order. */
  public double[] within(double surprisal) {
    List<double[]> ranges = new ArrayList<>();
    for (Mode mode : modes) {
      double low = mode.median - mode.below.distance(surprisal);
      ranges.add(new double[] {low, mode.median + mode.above.distance(surprisal)});
    }
    ranges.sort(Comparator.comparingDouble(range -> range[0]));
    double[] ends = new double[2 * ranges.size()];
    int count = 0;
    for (double[] range : ranges) {
      if (count > 0 && range[0] <= ends[count - 1]) {
        ends[count - 1] = Math.max(ends[count - 1], range[1]);
      } else {
        ends[count++] = range[0];
        ends[count++] = range[1];
      }
    }
    return Arrays.copyOf(ends, count);
  }
}
