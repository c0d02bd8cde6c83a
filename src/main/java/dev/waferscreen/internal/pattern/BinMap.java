package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.stats.WaferGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One wafer's passes and fails, in the cells of its {@link WaferGrid}. */
public final class BinMap {

  /** The distance of the outermost dies in {@link #edgeDistances}. */
  static final int EDGE = 2;

  private static final byte PASS = 1;
  private static final byte FAIL = 2;

  final int width;
  final int height;

  /** The cell of each die, in the order in which they were given. */
  final int[] cellOf;

  private final byte[] cells;

  /** The cells that have a die, in rising order. */
  final int[] dies;

  private BinMap(int width, int height, int[] cellOf, IntPredicate failed) {
    this.width = width;
    this.height = height;
    this.cellOf = cellOf;
    cells = new byte[width * height];
    for (int die = 0; die < cellOf.length; die++) {
      cells[cellOf[die]] = failed.test(die) || cells[cellOf[die]] == FAIL ? FAIL : PASS;
    }
    dies = IntStream.range(0, cells.length).filter(cell -> cells[cell] != 0).toArray();
  }

  /** Takes finite coordinates in any unit. A place with several dies has failed if one has. */
  public static BinMap of(double[] x, double[] y, IntPredicate failed) {
    WaferGrid grid = WaferGrid.of(x, y);
    return new BinMap(grid.width(), grid.height(), grid.cells(), failed);
  }

  /** One of the eight ways to turn and mirror the map, and the same whichever was given. */
  BinMap canonical() {
    return IntStream.range(0, 8)
        .mapToObj(
            direction -> turned((direction & 1) > 0, (direction & 2) > 0, (direction & 4) > 0))
        .min(
            Comparator.<BinMap>comparingInt(map -> map.width)
                .thenComparing(map -> map.cells, Arrays::compare))
        .orElseThrow();
  }

  private BinMap turned(boolean mirrorX, boolean mirrorY, boolean swap) {
    int[] moved = new int[dies.length];
    for (int die = 0; die < dies.length; die++) {
      int x = mirrorX ? width - 1 - dies[die] % width : dies[die] % width;
      int y = mirrorY ? height - 1 - dies[die] / width : dies[die] / width;
      moved[die] = swap ? x * height + y : y * width + x;
    }
    return new BinMap(
        swap ? height : width, swap ? width : height, moved, die -> failed(dies[die]));
  }

  boolean failed(int cell) {
    return cells[cell] == FAIL;
  }

  /** 1 for a failed die, and else 0. */
  int fails(int cell) {
    return cells[cell] >> 1;
  }

  /** 1 for a die, and 0 for an empty cell. */
  int probed(int cell) {
    return (cells[cell] + 1) >> 1;
  }

  FailCount at(int cell) {
    return new FailCount(fails(cell), probed(cell));
  }

  /** Counts the dies by zone. A zone is rounded down and capped, and a negative one is none. */
  FailCount[] counts(int zones, IntToDoubleFunction zoneOf) {
    FailCount[] counts = new FailCount[zones];
    Arrays.fill(counts, FailCount.NONE);
    for (int cell : dies) {
      double zone = Math.min(zones - 1, zoneOf.applyAsDouble(cell));
      if (zone >= 0) {
        counts[(int) zone] = counts[(int) zone].plus(at(cell));
      }
    }
    return counts;
  }

  /** The offsets from a cell to the four at its sides. */
  int[] sides() {
    return new int[] {1, -1, width, -width};
  }

  /** The offsets from a cell to the others in the square that reaches this far to each side. */
  int[] square(int reach) {
    return IntStream.rangeClosed(-reach, reach)
        .flatMap(row -> IntStream.rangeClosed(row * width - reach, row * width + reach))
        .filter(offset -> offset != 0)
        .toArray();
  }

  /**
   * Each cell's chamfer distance from the outside, which the features call its depth: 2 for a move
   * to the side, and 3 for a diagonal one. A missing die within the wafer makes no edge.
   */
  int[] edgeDistances() {
    // A cell is on the wafer if a die lies at or beyond it in all four directions.
    int[] enclosed = new int[cells.length];
    for (int offset : sides()) {
      boolean[] behind = new boolean[cells.length];
      for (int i = width; i < cells.length - width; i++) {
        int cell = offset > 0 ? i : cells.length - 1 - i;
        behind[cell] = cells[cell] != 0 || (behind[cell - offset] && cell % width != 0);
        enclosed[cell] += behind[cell] ? 1 : 0;
      }
    }
    int[] distances = IntStream.of(enclosed).map(sides -> sides == 4 ? cells.length : 0).toArray();
    for (int direction : new int[] {1, -1}) {
      for (int i = 0; i < distances.length; i++) {
        int cell = direction > 0 ? i : distances.length - 1 - i;
        if (distances[cell] > 0) {
          int back = cell - direction * width;
          int side = Math.min(distances[cell - direction], distances[back]);
          int corner = Math.min(distances[back - 1], distances[back + 1]);
          distances[cell] = Math.min(distances[cell], Math.min(side + 2, corner + 3));
        }
      }
    }
    return distances;
  }

  /** The connected components of some dies, where these offsets lead to the neighbours. */
  List<int[]> clusters(IntPredicate member, int[] offsets) {
    boolean[] open = new boolean[cells.length];
    IntStream.of(dies).filter(member).forEach(cell -> open[cell] = true);
    int[] queue = new int[dies.length];
    List<int[]> clusters = new ArrayList<>();
    for (int first : dies) {
      if (open[first]) {
        int size = 0;
        queue[size++] = first;
        open[first] = false;
        for (int at = 0; at < size; at++) {
          for (int offset : offsets) {
            if (open[queue[at] + offset]) {
              open[queue[at] + offset] = false;
              queue[size++] = queue[at] + offset;
            }
          }
        }
        clusters.add(Arrays.copyOf(queue, size));
      }
    }
    return clusters;
  }
}
