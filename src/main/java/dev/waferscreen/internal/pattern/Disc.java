package dev.waferscreen.internal.pattern;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A bin map as a disc of radius 1, whatever the shape of its dies. Its arrays are by cell. */
final class Disc {
  final BinMap map;
  final int[] depth;
  final double[] x;
  final double[] y;
  final double[] radius;

  /** In turns, from 0 to 1. */
  final double[] angle;

  /** The radius in dies. */
  final double size;

  final double failShare;

  /** The share of fails in a wide square around each die, in rising order. */
  final double[] localShares;

  /** The share of fails away from any pattern. */
  final double background;

  Disc(BinMap map) {
    this.map = map;
    depth = map.depth();
    double across = map.width / 2.0 - BinMap.MARGIN;
    double down = map.height / 2.0 - BinMap.MARGIN;
    size = Math.sqrt(across * down);
    x = byCell(cell -> (cell % map.width - (map.width - 1) / 2.0) / across);
    y = byCell(cell -> (Math.floorDiv(cell, map.width) - (map.height - 1) / 2.0) / down);
    radius = byCell(cell -> Math.sqrt(x[cell] * x[cell] + y[cell] * y[cell]));
    angle = byCell(cell -> Math.atan2(y[cell], x[cell]) / (2 * Math.PI) + 0.5);
    failShare = map.failShare();
    localShares = IntStream.of(map.dies).mapToDouble(window(steps(0.2))::share).sorted().toArray();
    double inner = Math.min(count(cell -> depth[cell] > 4).share(failShare), localShare(0.75));
    background = Math.min(0.9, Math.max(0.01, (localShare(0.5) + inner) / 2));
  }

  /** The fails among some dies. */
  record Count(double fails, double dies) {
    static final Count NONE = new Count(0, 0);

    Count plus(Count other) {
      return new Count(fails + other.fails, dies + other.dies);
    }

    Count minus(Count other) {
      return new Count(fails - other.fails, dies - other.dies);
    }

    /** As if one more die had the usual share, so that it is defined without any. */
    double share(double usual) {
      return (fails + usual) / (dies + 1);
    }

    /** The signed root of the likelihood ratio against a share, which is about in sigmas. */
    double sigmas(double usual) {
      double ratio = term(fails, dies * usual) + term(dies - fails, dies * (1 - usual));
      return Math.signum(fails - dies * usual) * Math.sqrt(Math.max(0, 2 * ratio));
    }

    /** The same against other dies. */
    double sigmas(Count others) {
      double both = plus(others).share(0.5);
      return Math.signum(fails * others.dies - others.fails * dies)
          * Math.hypot(sigmas(both), others.sigmas(both));
    }

    private static double term(double seen, double expected) {
      return seen <= 0 ? 0 : seen * Math.log(seen / expected);
    }
  }

  /** The fails and the dies around each cell. */
  record Window(double[] fails, double[] dies) {
    double share(int cell) {
      return fails[cell] / dies[cell];
    }
  }

  double localShare(double quantile) {
    return localShares[(int) (quantile * localShares.length)];
  }

  /** A share of the radius in whole dies. */
  int steps(double share) {
    return (int) Math.max(1, Math.round(share * size));
  }

  /** How far some dies' share of fails lies above the background. */
  double excess(Count count) {
    return Features.arcsine(count.share(failShare)) - Features.arcsine(background);
  }

  Count count(IntPredicate some) {
    return counts(1, cell -> some.test(cell) ? 0 : -1)[0];
  }

  /** By zone, which is the whole part of a die's number. A negative number is no zone. */
  Count[] counts(int zones, IntToDoubleFunction zoneOf) {
    int[] fails = new int[zones];
    int[] dies = new int[zones];
    for (int cell : map.dies) {
      double zone = Math.min(zones - 1, zoneOf.applyAsDouble(cell));
      if (zone >= 0) {
        fails[(int) zone] += map.fails(cell);
        dies[(int) zone]++;
      }
    }
    return IntStream.range(0, zones)
        .mapToObj(zone -> new Count(fails[zone], dies[zone]))
        .toArray(Count[]::new);
  }

  /** A square that reaches so many dies to each side. */
  Window window(int reach) {
    return new Window(summed(byCell(map::fails), reach), summed(byCell(map::probed), reach));
  }

  /** The square applied twice, so that nearer dies weigh more. */
  Window smoothed(int reach) {
    Window once = window(reach);
    return new Window(summed(once.fails, reach), summed(once.dies, reach));
  }

  private double[] summed(double[] values, int reach) {
    double[] inRows = slide(values, reach, map.width, 1, map.width);
    return slide(inRows, reach, map.height, map.width, 1);
  }

  /**
   * Running sums along rows or columns. A line has {@code length} cells that lie {@code step}
   * apart, and the next line starts {@code gap} further on.
   */
  private static double[] slide(double[] values, int reach, int length, int step, int gap) {
    double[] sums = new double[values.length];
    for (int line = 0; line < values.length / length; line++) {
      double sum = 0;
      for (int at = -reach; at < length; at++) {
        sum += at + reach < length ? values[line * gap + (at + reach) * step] : 0;
        sum -= at > reach ? values[line * gap + (at - reach - 1) * step] : 0;
        sums[line * gap + Math.max(0, at) * step] = sum;
      }
    }
    return sums;
  }

  double[] byCell(IntToDoubleFunction value) {
    double[] values = new double[depth.length];
    for (int cell : map.dies) {
      values[cell] = value.applyAsDouble(cell);
    }
    return values;
  }
}
