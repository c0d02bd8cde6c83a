package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.stats.Neighbourhood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One wafer's passes and fails on a grid. A cell is named by its index, row by row. */
public final class BinMap {
  /** So many empty cells surround the dies, so that no look around a die leaves the grid. */
  static final int MARGIN = Neighbourhood.REACH;

  /** The {@link #depth} of the outermost dies. */
  static final int EDGE = 2;

  private static final byte PASS = 1;
  private static final byte FAIL = 2;

  final int width;
  final int height;

  /** The cell of each die, in the order in which they were given. */
  final int[] given;

  private final byte[] cells;

  /** The cells that have a die, in rising order. */
  final int[] dies;

  private BinMap(int width, int height, int[] given, IntPredicate failed) {
    this.width = width;
    this.height = height;
    this.given = given;
    cells = new byte[width * height];
    for (int die = 0; die < given.length; die++) {
      cells[given[die]] = failed.test(die) || cells[given[die]] == FAIL ? FAIL : PASS;
    }
    dies = IntStream.range(0, cells.length).filter(cell -> cells[cell] != 0).toArray();
  }

  /** Takes finite coordinates in any unit. A place with several dies has failed if one has. */
  public static BinMap of(double[] x, double[] y, IntPredicate failed) {
    long[] columns = Neighbourhood.steps(x, y);
    long[] rows = Neighbourhood.steps(y, x);
    double width = LongStream.of(columns).max().orElse(0) + 1.0 + 2 * MARGIN;
    double height = LongStream.of(rows).max().orElse(0) + 1.0 + 2 * MARGIN;
    Neighbourhood.requireFewCells(width * height);
    int[] given = new int[x.length];
    Arrays.setAll(given, die -> (int) ((rows[die] + MARGIN) * width + columns[die] + MARGIN));
    return new BinMap((int) width, (int) height, given, failed);
  }

  /** The same one of the eight ways to turn and mirror the map, whichever way it was given. */
  BinMap upright() {
    return IntStream.range(0, 8)
        .mapToObj(way -> turned((way & 1) > 0, (way & 2) > 0, (way & 4) > 0))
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

  Count at(int cell) {
    return new Count(fails(cell), probed(cell));
  }

  /** By zone, which is the whole part of a die's number. A negative number is no zone. */
  Count[] counts(int zones, IntToDoubleFunction zoneOf) {
    Count[] counts = new Count[zones];
    Arrays.fill(counts, Count.NONE);
    for (int cell : dies) {
      double zone = Math.min(zones - 1, zoneOf.applyAsDouble(cell));
      if (zone >= 0) {
        counts[(int) zone] = counts[(int) zone].plus(at(cell));
      }
    }
    return counts;
  }

  /** The steps from a cell to the four at its sides. */
  int[] sides() {
    return new int[] {1, -1, width, -width};
  }

  /** The steps from a cell to the others in the square that reaches so far to each side. */
  int[] square(int reach) {
    return IntStream.rangeClosed(-reach, reach)
        .flatMap(row -> IntStream.rangeClosed(row * width - reach, row * width + reach))
        .filter(step -> step != 0)
        .toArray();
  }

  /**
   * Each cell's distance from the outside, where a step to the side counts 2 and a diagonal one 3.
   * A missing die within the wafer makes no edge.
   */
  int[] depth() {
    int[] enclosed = new int[cells.length];
    for (int step : sides()) {
      boolean[] behind = new boolean[cells.length];
      for (int i = width; i < cells.length - width; i++) {
        int cell = step > 0 ? i : cells.length - 1 - i;
        behind[cell] = cells[cell] != 0 || (behind[cell - step] && cell % width != 0);
        enclosed[cell] += behind[cell] ? 1 : 0;
      }
    }
    int[] depth = IntStream.of(enclosed).map(sides -> sides == 4 ? cells.length : 0).toArray();
    for (int way : new int[] {1, -1}) {
      for (int i = 0; i < depth.length; i++) {
        int cell = way > 0 ? i : depth.length - 1 - i;
        if (depth[cell] > 0) {
          int back = cell - way * width;
          int side = Math.min(depth[cell - way], depth[back]);
          int corner = Math.min(depth[back - 1], depth[back + 1]);
          depth[cell] = Math.min(depth[cell], Math.min(side + 2, corner + 3));
        }
      }
    }
    return depth;
  }

  /** The groups of some dies that reach each other by these steps. */
  List<int[]> clusters(IntPredicate member, int[] steps) {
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
          for (int step : steps) {
            if (open[queue[at] + step]) {
              open[queue[at] + step] = false;
              queue[size++] = queue[at] + step;
            }
          }
        }
        clusters.add(Arrays.copyOf(queue, size));
      }
    }
    return clusters;
  }
}
