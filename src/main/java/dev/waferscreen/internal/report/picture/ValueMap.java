package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * One test's values on the passing dies of a wafer, as shades.
 *
 * @param levels a character for each cell of the wafer's {@link DieGrid}: '0' for {@code low} and
 *     the 40 after it up to {@code high}, '!' for a code and a space for no value
 */
record ValueMap(double low, double high, String levels) implements Serializable {
  private static final int SHADES = 40;

  /** The shades span the middle 96% if that varies, and a cell of several dies has their mean. */
  static ValueMap of(double[] values, InstrumentCodes codes, GroupValues group, int wafer) {
    GroupDies dies = group.dies();
    int[] passing = group.byWafer()[wafer];
    double[] sorted = Sorting.finite(codes.masked(values), passing);
    boolean varies =
        sorted.length > 0 && Sorting.quantile(sorted, 0.02) < Sorting.quantile(sorted, 0.98);
    double margin = varies ? 0.02 : 0;
    double low = sorted.length == 0 ? 0 : Sorting.quantile(sorted, margin);
    double high = sorted.length == 0 ? 0 : Sorting.quantile(sorted, 1 - margin);
    DieGrid grid = new DieGrid(0);
    IntStream.range(0, dies.size())
        .filter(die -> dies.wafer()[die] == wafer)
        .forEach(die -> grid.add(dies.x()[die], dies.y()[die], 0, 0, DieGrid.Reasons.NONE));
    int[] cells = grid.cellsOf(dies.x(), dies.y(), passing);
    long[] sums = new long[grid.size()];
    int[] counts = new int[grid.size()];
    char[] levels = " ".repeat(grid.size()).toCharArray();
    for (int i = 0; i < cells.length; i++) {
      double value = values[passing[i]];
      if (cells[i] >= 0 && codes.has(value)) {
        levels[cells[i]] = '!';
      } else if (cells[i] >= 0 && !Double.isNaN(value)) {
        double share = value == low && value == high ? 0.5 : (value - low) / (high - low);
        sums[cells[i]] += Math.round(SHADES * Math.max(0, Math.min(1, share)));
        counts[cells[i]]++;
      }
    }
    for (int cell = 0; cell < levels.length; cell++) {
      if (levels[cell] == ' ' && counts[cell] > 0) {
        levels[cell] = (char) ('0' + Math.round((double) sums[cell] / counts[cell]));
      }
    }
    return new ValueMap(low, high, new String(levels));
  }
}
