package dev.waferscreen.internal.pattern;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The clusters, lines and rings of fails around each passing die of a wafer. A die is named by its
 * place among those that the map was given.
 */
public final class FailsAround {
  /** Each is the log-odds of a fail among some other dies. */
  public static final List<String> FEATURES =
      List.of("wafer", "within1", "within2", "within4", "near_ring", "whole_ring", "worst_line");

  private static final int REACH = 4;
  private static final int LINES = 8;

  /** A share is shrunk towards the wafer's as if so many more dies had that. */
  private static final double PRIOR_DIES = 2;

  /** Read when it is first needed. */
  private static final class Shipped {
    static final Coefficients MODEL = Coefficients.load("clusters.csv");
  }

  private final BinMap map;
  private final double failShare;
  private final int[] depth;
  private final int[] ringFails;
  private final int[] ringDies;
  private final int[] clusterSizes;

  /** For each direction, the steps to the dies on one side of the line. */
  private final int[][] lines = new int[LINES][REACH];

  public FailsAround(BinMap map) {
    this.map = map;
    failShare = map.failShare();
    depth = map.depth();
    ringFails = new int[map.width + map.height];
    ringDies = new int[ringFails.length];
    for (int cell : map.dies) {
      ringFails[depth[cell]] += map.fails(cell);
      ringDies[depth[cell]]++;
    }
    clusterSizes = new int[depth.length];
    for (int[] cluster : map.clusters(map::failed, true)) {
      IntStream.of(cluster).forEach(cell -> clusterSizes[cell] = cluster.length);
    }
    for (int line = 0; line < LINES; line++) {
      double x = Math.cos(line * Math.PI / LINES);
      double y = Math.sin(line * Math.PI / LINES);
      for (int step = 1; step <= REACH; step++) {
        double length = step / Math.max(Math.abs(x), Math.abs(y));
        lines[line][step - 1] = (int) (Math.rint(length * y) * map.width + Math.rint(length * x));
      }
    }
  }

  public double failShare() {
    return failShare;
  }

  /** The fails in the largest cluster that a die touches. */
  public int touchedCluster(int die) {
    int largest = 0;
    for (int step : map.neighbours()) {
      largest = Math.max(largest, clusterSizes[map.given()[die] + step]);
    }
    return largest;
  }

  /** The chance of a fail in a die's surroundings by the model in the jar; NaN without any. */
  public double risk(int die) {
    double[] features = features(die);
    return 1
        / (1 + StrictMath.exp(-Shipped.MODEL.logOdds(name -> features[FEATURES.indexOf(name)])[0]));
  }

  /** In the order of {@link #FEATURES}. A die without any other within reach has NaN. */
  public double[] features(int die) {
    int cell = map.given()[die];
    int[] fails = new int[REACH + 1];
    int[] dies = new int[REACH + 1];
    int nearRingFails = -map.fails(cell);
    int nearRingDies = -1;
    for (int y = -REACH; y <= REACH; y++) {
      for (int x = -REACH; x <= REACH; x++) {
        int other = cell + y * map.width + x;
        int steps = Math.max(Math.abs(x), Math.abs(y));
        fails[steps] += map.fails(other);
        dies[steps] += map.probed(other);
        if (depth[other] == depth[cell]) {
          nearRingFails += map.fails(other);
          nearRingDies += map.probed(other);
        }
      }
    }
    int within4 = dies[1] + dies[2] + dies[3] + dies[4];
    return new double[] {
      logOdds(failShare),
      logOdds(share(fails[1], dies[1])),
      logOdds(share(fails[1] + fails[2], dies[1] + dies[2])),
      within4 == 0
          ? Double.NaN
          : logOdds(share(fails[1] + fails[2] + fails[3] + fails[4], within4)),
      logOdds(share(nearRingFails, nearRingDies)),
      logOdds(share(ringFails[depth[cell]] - map.fails(cell), ringDies[depth[cell]] - 1)),
      logOdds(worstLine(cell))
    };
  }

  private double worstLine(int cell) {
    double worst = 0;
    for (int[] line : lines) {
      int fails = 0;
      int dies = 0;
      for (int step : line) {
        fails += map.fails(cell + step) + map.fails(cell - step);
        dies += map.probed(cell + step) + map.probed(cell - step);
      }
      worst = Math.max(worst, share(fails, dies));
    }
    return worst;
  }

  private double share(int fails, int dies) {
    return (fails + PRIOR_DIES * failShare) / (dies + PRIOR_DIES);
  }

  private static double logOdds(double share) {
    return Math.log(share / (1 - share));
  }
}
