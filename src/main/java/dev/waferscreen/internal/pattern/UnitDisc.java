package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.stats.WaferGrid;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A bin map scaled to a disc of radius 1, whatever the shape of its dies. Arrays go by cell. */
final class UnitDisc {
  final BinMap map;
  final int[] edgeDistance;
  final double[] x;
  final double[] y;
  final double[] radius;

  /** In turns, from 0 to 1. */
  final double[] angle;

  final double radiusInDies;

  final FailCount whole;
  final double failShare;

  /** The share of fails away from any pattern. */
  final double background;

  /** A summed-area table: each cell counts the rectangle from the first cell to itself. */
  private final FailCount[] upTo;

  UnitDisc(BinMap map) {
    this.map = map;
    edgeDistance = map.edgeDistances();
    double across = map.width / 2.0 - WaferGrid.MARGIN;
    double down = map.height / 2.0 - WaferGrid.MARGIN;
    radiusInDies = Math.sqrt(across * down);
    x = byCell(cell -> (cell % map.width - (map.width - 1) / 2.0) / across);
    y = byCell(cell -> (Math.floorDiv(cell, map.width) - (map.height - 1) / 2.0) / down);
    radius = byCell(cell -> Math.sqrt(x[cell] * x[cell] + y[cell] * y[cell]));
    angle = byCell(cell -> Math.atan2(y[cell], x[cell]) / (2 * Math.PI) + 0.5);
    upTo = new FailCount[edgeDistance.length];
    FailCount inRow = FailCount.NONE;
    for (int cell = 0; cell < upTo.length; cell++) {
      inRow = cell % map.width == 0 ? FailCount.NONE : inRow.plus(map.at(cell));
      upTo[cell] = cell < map.width ? inRow : inRow.plus(upTo[cell - map.width]);
    }
    whole = upTo[upTo.length - 1];
    failShare = whole.share(0.5);
    // A pattern raises the mean, so the background goes by the typical square and the inner dies.
    int reach = inDies(0.2);
    double[] local = IntStream.of(map.dies).mapToDouble(at -> square(at, reach).share()).toArray();
    Arrays.sort(local);
    double inner = map.counts(1, cell -> edgeDistance[cell] > 4 ? 0 : -1)[0].share(failShare);
    double usual = (local[local.length / 2] + Math.min(inner, local[local.length * 3 / 4])) / 2;
    background = Math.min(0.9, Math.max(0.01, usual));
  }

  /** A share of the radius in whole dies. */
  int inDies(double share) {
    return (int) Math.max(1, Math.round(share * radiusInDies));
  }

  /** How far some dies' share of fails lies above the background. */
  double excess(FailCount count) {
    return PatternFeatures.arcsine(count.share(failShare)) - PatternFeatures.arcsine(background);
  }

  /** Counts the square that reaches so many dies to each side of a cell. */
  FailCount square(int cell, int reach) {
    int left = Math.max(0, cell % map.width - reach - 1);
    int right = Math.min(map.width - 1, cell % map.width + reach);
    int top = Math.max(0, cell / map.width - reach - 1) * map.width;
    int bottom = Math.min(map.height - 1, cell / map.width + reach) * map.width;
    FailCount above = upTo[top + right].minus(upTo[top + left]);
    return upTo[bottom + right].minus(upTo[bottom + left]).minus(above);
  }

  private double[] byCell(IntToDoubleFunction value) {
    double[] values = new double[edgeDistance.length];
    IntStream.of(map.dies).forEach(cell -> values[cell] = value.applyAsDouble(cell));
    return values;
  }
}
