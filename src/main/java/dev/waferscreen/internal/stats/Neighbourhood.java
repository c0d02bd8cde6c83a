package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Summarizes the values around each die of one wafer, on its {@link WaferGrid}. A die without
 * coordinates has no neighbours, and is the neighbour of no other.
 */
public final class Neighbourhood {
  /** A neighbour is at most this many dies away. */
  private static final int REACH = WaferGrid.MARGIN;

  private static final int NEAREST = 8;

  /** With fewer neighbours that have a value, their median says too little. */
  private static final int FEWEST = 3;

  /** A sorting network: ordering these pairs leaves the middle two of eight values at 3 and 4. */
  private static final int[] MIDDLE = {
    0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7, 0, 1, 2, 3, 4, 5, 6, 7, 2, 4, 3, 5, 1, 4, 3, 6
  };

  private final int[] cells;
  private final int width;
  private final double[] grid;

  /** From a cell to those within reach: the nearest first, and of equally near ones row by row. */
  private final int[] offsets;

  /** By rank and die, a neighbour's cell. Past a die's last it is 0, which lies in the margin. */
  private int[][] nearest = new int[0][];

  /** The dies that had a value when those were found. */
  private final boolean[] present;

  /** A buffer for the values in those cells. */
  private final double[][] near;

  public Neighbourhood(double[] x, double[] y) {
    WaferGrid layout = WaferGrid.of(x, y);
    cells = layout.cells();
    width = layout.width();
    grid = new double[width * layout.height()];
    present = new boolean[x.length];
    near = new double[NEAREST][x.length];
    IntStream.Builder all = IntStream.builder();
    for (int square = 1; square <= REACH * REACH; square++) {
      for (int dy = -REACH; dy <= REACH; dy++) {
        for (int dx = -REACH; dx <= REACH; dx++) {
          if (dx * dx + dy * dy == square) {
            all.add(dy * width + dx);
          }
        }
      }
    }
    offsets = all.build().toArray();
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
    // Sort for all dies at once, so that the compiler can use vector instructions.
    for (int pair = 0; pair < MIDDLE.length; pair += 2) {
      DoubleArrays.order(near[MIDDLE[pair]], near[MIDDLE[pair + 1]]);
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
