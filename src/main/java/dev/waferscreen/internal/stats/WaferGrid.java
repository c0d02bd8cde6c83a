package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.numeric.Sorting;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Lays one wafer's dies on a grid, whose cells are numbered row by row. The usual distance between
 * columns, and that between rows, counts as one cell, so coordinates may be in any unit.
 *
 * @param cells each die's cell; -1 for a die that lacks a coordinate
 */
public record WaferGrid(int width, int height, int[] cells) {
  /** This many empty cells surround the dies, so that a look around a die needs no bounds check. */
  public static final int MARGIN = 5;

  private static final long MOST_CELLS = 25_000_000;

  public static WaferGrid of(double[] x, double[] y) {
    IntPredicate placed = die -> Double.isFinite(x[die] + y[die]);
    long[] columns = indexes(x, placed);
    long[] rows = indexes(y, placed);
    double width = LongStream.of(columns).max().orElse(0) + 1.0 + 2 * MARGIN;
    double height = LongStream.of(rows).max().orElse(0) + 1.0 + 2 * MARGIN;
    SizeLimits.require(
        (long) (width * height),
        MOST_CELLS,
        "places on one wafer",
        Wording.of(
            "Check %s and %s, and leave out dies with stray coordinates.",
            Setting.X_COLUMN, Setting.Y_COLUMN));
    int[] cells = new int[x.length];
    Arrays.setAll(
        cells, i -> rows[i] < 0 ? -1 : (int) ((rows[i] + MARGIN) * width + columns[i] + MARGIN));
    return new WaferGrid((int) width, (int) height, cells);
  }

  /** Each die's column or row, counted from 0, or -1. */
  private static long[] indexes(double[] along, IntPredicate placed) {
    int[] dies = IntStream.range(0, along.length).filter(placed).toArray();
    double[] distinct = DoubleStream.of(Sorting.finite(along, dies)).distinct().toArray();
    double[] gaps = new double[Math.max(0, distinct.length - 1)];
    Arrays.setAll(gaps, i -> distinct[i + 1] - distinct[i]);
    Arrays.sort(gaps);
    // A gap of 1 shows that the coordinates count dies, however many other gaps are wider.
    double usual = gaps.length == 0 || gaps[0] == 1 ? 1 : gaps[(gaps.length - 1) / 2];
    // In rounded coordinates each gap is a little off, which would add up across the wafer. So the
    // pitch comes from the whole span, where a gap of 3 among gaps of 2 counts as one.
    long pitches = DoubleStream.of(gaps).mapToLong(gap -> Math.round(gap / usual - 0.01)).sum();
    double pitch = pitches == 0 ? usual : (distinct[distinct.length - 1] - distinct[0]) / pitches;
    return IntStream.range(0, along.length)
        .mapToLong(die -> placed.test(die) ? Math.round((along[die] - distinct[0]) / pitch) : -1)
        .toArray();
  }
}
