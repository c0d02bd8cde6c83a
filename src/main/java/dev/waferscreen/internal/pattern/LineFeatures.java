package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.stats.WaferGrid;

/**
 * The likeliest scratch: the path of dies, straight or gently bent, whose fails are hardest to
 * explain by the background. Dynamic programming finds it, one direction at a time.
 */
final class LineFeatures {
  /** The slopes that are tried lie from -1 to 1, in this many grades each way. */
  private static final int SLOPES = 8;

  private final UnitDisc disc;
  private final double bendCost;
  private double best;
  private int start;
  private int end;

  private LineFeatures(UnitDisc disc, double bendCost) {
    this.disc = disc;
    this.bendCost = bendCost;
    start = disc.map.dies[0];
    end = start;
  }

  static void add(UnitDisc disc, PatternFeatures out) {
    double solid = Math.max(0.8, (1 + disc.background) / 2);
    new LineFeatures(disc, 1.5).add(solid, false, out.in("line"));
    new LineFeatures(disc, 1.5).add(solid, true, out.in("thin_line"));
    new LineFeatures(disc, 2.5).add(0.4 + 0.6 * disc.background, true, out.in("dotted_line"));
  }

  /** Looks for a scratch that fails a share of its dies. A thin one counts flanked fails less. */
  private void add(double share, boolean thin, PatternFeatures out) {
    BinMap map = disc.map;
    double fail = Math.log(share / disc.background);
    double pass = Math.log((1 - share) / (1 - disc.background));
    for (int side : new int[] {map.width, 1}) {
      double[] gains = new double[disc.edgeDistance.length];
      for (int cell : map.dies) {
        double flanked =
            (map.fails(cell + side) + map.fails(cell - side)) / 4.0
                + (map.fails(cell + 2 * side) + map.fails(cell - 2 * side)) / 2.0;
        double weight = disc.edgeDistance[cell] == BinMap.EDGE ? 0.3 : thin ? 1 - flanked : 1;
        gains[cell] = map.failed(cell) ? fail * weight : pass;
      }
      for (int slope = -SLOPES; slope <= SLOPES; slope++) {
        search(gains, side, (double) slope / SLOPES);
      }
    }
    describe(out);
  }

  /**
   * Keeps the best path of about this slope, by its log-likelihood ratio less a cost for each bend.
   * {@code side} is the offset to the cell beside a path.
   */
  private void search(double[] gains, int side, double slope) {
    BinMap map = disc.map;
    int ahead = side == 1 ? map.width : 1;
    int breadth = side == 1 ? map.width : map.height;
    double[] sums = new double[gains.length];
    int[] starts = new int[gains.length];
    for (int along = WaferGrid.MARGIN; along < gains.length / breadth - WaferGrid.MARGIN; along++) {
      int climb = (int) (Math.round(along * slope) - Math.round((along - 1) * slope));
      int lowest = (int) Math.max(-1, Math.max(climb - 1, Math.ceil(slope - 1)));
      int highest = (int) Math.min(1, Math.min(climb + 1, Math.floor(slope + 1)));
      for (int across = WaferGrid.MARGIN; across < breadth - WaferGrid.MARGIN; across++) {
        int cell = along * ahead + across * side;
        double before = 0;
        starts[cell] = cell;
        for (int move = lowest; move <= highest; move++) {
          int last = cell - ahead - move * side;
          double sum = move == climb ? sums[last] : sums[last] - bendCost;
          if (sum > before) {
            before = sum;
            starts[cell] = starts[last];
          }
        }
        sums[cell] = map.probed(cell) * (before + gains[cell]);
        if (sums[cell] > best) {
          best = sums[cell];
          start = starts[cell];
          end = cell;
        }
      }
    }
  }

  private void describe(PatternFeatures out) {
    double x = disc.x[end] - disc.x[start];
    double y = disc.y[end] - disc.y[start];
    double length = Math.hypot(x, y);
    out.put("evidence", Math.log1p(best));
    out.put("beyond_chance", PatternFeatures.damped(best - Math.log(disc.map.dies.length)));
    out.put("length", Math.log(length + 0.05));
    out.put("dies", Math.log1p(length * disc.radiusInDies));
    out.put("innermost", Math.min(disc.radius[start], disc.radius[end]));
    out.put("outermost", Math.max(disc.radius[start], disc.radius[end]));
    out.put("radius", Math.hypot(disc.x[start] + x / 2, disc.y[start] + y / 2));
    out.put("radial", Math.abs(disc.radius[end] - disc.radius[start]) / (length + 0.01));
    // The dies on the straight line between its ends, and those to either side.
    FailCount[] strips =
        disc.map.counts(
            3,
            cell -> {
              double right = disc.x[cell] - disc.x[start];
              double down = disc.y[cell] - disc.y[start];
              double along = (right * x + down * y) / length;
              double off = (right * y - down * x) / length * disc.radiusInDies;
              boolean beside = along >= 0 && along <= length && Math.abs(off) < 3.5;
              return !beside ? -1 : Math.abs(off) < 1.2 ? 0 : off > 0 ? 1 : 2;
            });
    out.put("share", strips[0].share(disc.failShare));
    out.put("worse_side", Math.max(disc.excess(strips[1]), disc.excess(strips[2])));
    out.put("better_side", Math.min(disc.excess(strips[1]), disc.excess(strips[2])));
  }
}
