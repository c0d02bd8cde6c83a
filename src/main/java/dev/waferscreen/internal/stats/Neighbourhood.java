package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.numeric.RealArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The places of one wafer's dies, and who lies near whom. Coordinates count in the usual step
 * between columns and between rows, so they may be in any unit. A die without a place has no
 * neighbours.
 */
public final class Neighbourhood {
  /** A neighbour is at most this many steps away. */
  public static final int REACH = 5;

  public static final int NEAREST = 8;

  /** With fewer neighbours that have a value, their median says too little. */
  public static final int FEWEST = 3;

  /** Putting these pairs in order, one by one, leaves the middle two of eight values at 3 and 4. */
  private static final int[] MIDDLE = {
    0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7, 0, 1, 2, 3, 4, 5, 6, 7, 2, 4, 3, 5, 1, 4, 3, 6
  };

  private static final long MOST_CELLS = 25_000_000;

  /** Each die's cell in a grid with a margin of {@link #REACH}; -1 without a place. */
  private final int[] cells;

  private final int width;
  private final double[] grid;

  /** From a cell to those within reach: the nearest first, and of equally near ones row by row. */
  private final int[] offsets;

  /**
   * By rank and die, the cell of a neighbour; 0, which is in the margin, where there are no more.
   */
  private int[][] nearest = new int[0][];

  /** The dies that had a value when those were found. */
  private final boolean[] present;

  /** Room for their values. */
  private final double[][] near;

  /** NaN is no place. */
  public Neighbourhood(double[] x, double[] y) {
    long[] columns = steps(x, y);
    long[] rows = steps(y, x);
    double across = LongStream.of(columns).max().orElse(0) + 1.0 + 2 * REACH;
    double down = LongStream.of(rows).max().orElse(0) + 1.0 + 2 * REACH;
    requireFewCells(across * down);
    width = (int) across;
    grid = new double[width * (int) down];
    cells = new int[x.length];
    present = new boolean[x.length];
    near = new double[NEAREST][x.length];
    Arrays.setAll(
        cells,
        die -> columns[die] < 0 ? -1 : (int) ((rows[die] + REACH) * width + columns[die] + REACH));
    List<int[]> around = new ArrayList<>();
    for (int dy = -REACH; dy <= REACH; dy++) {
      for (int dx = -REACH; dx <= REACH; dx++) {
        around.add(new int[] {dx * dx + dy * dy, dy * width + dx});
      }
    }
    offsets =
        around.stream()
            .filter(one -> one[0] > 0 && one[0] <= REACH * REACH)
            .sorted(Comparator.comparingInt(one -> one[0]))
            .mapToInt(one -> one[1])
            .toArray();
  }

  public static void requireFewCells(double cells) {
    SizeLimits.require(
        (long) cells,
        MOST_CELLS,
        "places on one wafer",
        Wording.of(
            "Check %s and %s, and leave out dies with stray coordinates.",
            Setting.X_COLUMN, Setting.Y_COLUMN));
  }

  /** Each die's column or row, counted from 0; -1 for a die that lacks a coordinate. */
  public static long[] steps(double[] along, double[] other) {
    IntPredicate placed = die -> Double.isFinite(along[die] + other[die]);
    double[] distinct =
        IntStream.range(0, along.length)
            .filter(placed)
            .mapToDouble(die -> along[die] + 0.0)
            .sorted()
            .distinct()
            .toArray();
    double[] gaps =
        IntStream.range(1, distinct.length)
            .mapToDouble(i -> distinct[i] - distinct[i - 1])
            .sorted()
            .toArray();
    // Some dies side by side show that the coordinates count dies, however many lie apart.
    double usual = gaps.length == 0 || gaps[0] == 1 ? 1 : gaps[(gaps.length - 1) / 2];
    // In rounded coordinates each gap is a little off, which would add up across the wafer.
    // A gap of 3 among gaps of 2 is one step.
    long steps = DoubleStream.of(gaps).mapToLong(gap -> Math.round(gap / usual - 0.01)).sum();
    double step = steps == 0 ? usual : (distinct[distinct.length - 1] - distinct[0]) / steps;
    return IntStream.range(0, along.length)
        .mapToLong(die -> placed.test(die) ? Math.round((along[die] - distinct[0]) / step) : -1)
        .toArray();
  }

  /** A place with several dies has the highest of their values. */
  private void lay(double[] values) {
    Arrays.fill(grid, Double.NaN);
    for (int die = 0; die < cells.length; die++) {
      if (cells[die] >= 0 && Double.isFinite(values[die]) && !(grid[cells[die]] > values[die])) {
        grid[cells[die]] = values[die];
      }
    }
  }

  /** For each die, the median of the {@link #NEAREST} other places that have a value; else NaN. */
  public double[] medians(double[] values) {
    lay(values);
    findNearest(values);
    for (int rank = 0; rank < NEAREST; rank++) {
      gather(nearest[rank], near[rank]);
    }
    // All dies at once, so that the processor sorts several with each instruction.
    for (int pair = 0; pair < MIDDLE.length; pair += 2) {
      RealArrays.order(near[MIDDLE[pair]], near[MIDDLE[pair + 1]]);
    }
    double[] medians = new double[cells.length];
    for (int die = 0; die < medians.length; die++) {
      medians[die] = near[3][die] / 2 + near[4][die] / 2;
      if (Double.isNaN(medians[die])) {
        medians[die] = medianOfFew(die);
      }
    }
    return medians;
  }

  /** Most tests lack the same dies as the one before, and so have the same neighbours. */
  private void findNearest(double[] values) {
    boolean same = nearest.length > 0;
    for (int die = 0; die < cells.length; die++) {
      same &= present[die] == Double.isFinite(values[die]);
      present[die] = Double.isFinite(values[die]);
    }
    if (same) {
      return;
    }
    nearest = new int[NEAREST][cells.length];
    for (int die = 0; die < cells.length; die++) {
      for (int i = 0, count = 0; cells[die] >= 0 && i < offsets.length && count < NEAREST; i++) {
        if (!Double.isNaN(grid[cells[die] + offsets[i]])) {
          nearest[count++][die] = cells[die] + offsets[i];
        }
      }
    }
  }

  private void gather(int[] from, double[] values) {
    for (int die = 0; die < values.length; die++) {
      values[die] = grid[from[die]];
    }
  }

  private double medianOfFew(int die) {
    if (nearest[FEWEST - 1][die] == 0) {
      return Double.NaN;
    }
    double[] few =
        Stream.of(nearest)
            .filter(rank -> rank[die] > 0)
            .mapToDouble(rank -> grid[rank[die]])
            .sorted()
            .toArray();
    return few[(few.length - 1) / 2] / 2 + few[few.length / 2] / 2;
  }

  /**
   * For each die, the mean value of the places around it that have one, each weighed by one over
   * its squared distance; NaN with fewer than {@link #FEWEST}.
   *
   * @param rings 1 for 3 x 3 places, and 2 for 5 x 5
   */
  public double[] shares(double[] values, int rings) {
    lay(values);
    double[] shares = new double[cells.length];
    for (int die = 0; die < cells.length; die++) {
      double sum = 0;
      double weights = 0;
      int count = 0;
      for (int dy = -rings; cells[die] >= 0 && dy <= rings; dy++) {
        for (int dx = -rings; dx <= rings; dx++) {
          double value = grid[cells[die] + dy * width + dx];
          if ((dx != 0 || dy != 0) && !Double.isNaN(value)) {
            sum += value / (dx * dx + dy * dy);
            weights += 1.0 / (dx * dx + dy * dy);
            count++;
          }
        }
      }
      shares[die] = count < FEWEST ? Double.NaN : sum / weights;
    }
    return shares;
  }
}
