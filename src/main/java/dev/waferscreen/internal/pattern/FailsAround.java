package dev.waferscreen.internal.pattern;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Rates each passing die of a wafer by the clusters, lines and rings of fails around it. A die is
 * its index in the arrays that the map was made from.
 */
public final class FailsAround {
  /** Each is the log-odds of a fail among some other dies. */
  public static final List<String> FEATURES =
      List.of("wafer", "within1", "within2", "within4", "near_ring", "whole_ring", "worst_line");

  private static final Coefficients MODEL = Coefficients.load("clusters.csv");
  private static final int REACH = 4;
  private static final int LINES = 8;

  /** A share is shrunk towards the wafer's, as if this many more dies had that. */
  private static final double PRIOR_DIES = 2;

  public final double failShare;
  private final BinMap map;
  private final int[] edgeDistance;
  private final FailCount[] rings;
  private final int[] clusterSizes;

  /** The offsets from a die to the others in a square of each reach, and on each line. */
  private final int[][] squares;

  private final int[][] lines;

  public FailsAround(BinMap map) {
    this.map = map;
    failShare = map.counts(1, cell -> 0)[0].share(0.5);
    edgeDistance = map.edgeDistances();
    rings = map.counts(map.width + map.height, cell -> edgeDistance[cell]);
    squares = IntStream.rangeClosed(0, REACH).mapToObj(map::square).toArray(int[][]::new);
    lines =
        IntStream.range(0, LINES).mapToObj(direction -> line(map, direction)).toArray(int[][]::new);
    clusterSizes = new int[edgeDistance.length];
    for (int[] cluster : map.clusters(map::failed, squares[1])) {
      IntStream.of(cluster).forEach(cell -> clusterSizes[cell] = cluster.length);
    }
  }

  private static int[] line(BinMap map, int direction) {
    double x = Math.cos(direction * Math.PI / LINES);
    double y = Math.sin(direction * Math.PI / LINES);
    return IntStream.rangeClosed(-REACH, REACH)
        .filter(offset -> offset != 0)
        .mapToDouble(offset -> offset / Math.max(Math.abs(x), Math.abs(y)))
        .mapToInt(length -> (int) (Math.rint(length * y) * map.width + Math.rint(length * x)))
        .toArray();
  }

  /** The fails in the largest cluster that a die touches. */
  public int touchedCluster(int die) {
    return IntStream.of(squares[1]).map(to -> clusterSizes[map.cellOf[die] + to]).max().orElse(0);
  }

  /** The chance of a fail in a die's surroundings by the model in the jar; NaN without any. */
  public double risk(int die) {
    double[] features = features(die);
    return 1 / (1 + StrictMath.exp(-MODEL.logOdds(name -> features[FEATURES.indexOf(name)])[0]));
  }

  /** In the order of {@link #FEATURES}. A die without any other within reach has NaN. */
  public double[] features(int die) {
    int cell = map.cellOf[die];
    FailCount near = count(cell, squares[REACH], other -> true);
    double worstLine = 0;
    for (int[] line : lines) {
      worstLine = Math.max(worstLine, share(count(cell, line, other -> true)));
    }
    return DoubleStream.of(
            failShare,
            share(count(cell, squares[1], other -> true)),
            share(count(cell, squares[2], other -> true)),
            near.dies() == 0 ? Double.NaN : share(near),
            share(count(cell, squares[REACH], other -> edgeDistance[other] == edgeDistance[cell])),
            share(rings[edgeDistance[cell]].minus(map.at(cell))),
            worstLine)
        .map(share -> Math.log(share / (1 - share)))
        .toArray();
  }

  private FailCount count(int cell, int[] offsets, IntPredicate counted) {
    int fails = 0;
    int dies = 0;
    for (int offset : offsets) {
      fails += counted.test(cell + offset) ? map.fails(cell + offset) : 0;
      dies += counted.test(cell + offset) ? map.probed(cell + offset) : 0;
    }
    return new FailCount(fails, dies);
  }

  private double share(FailCount count) {
    return (count.fails() + PRIOR_DIES * failShare) / (count.dies() + PRIOR_DIES);
  }
}
