package dev.waferscreen.internal.pattern;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The clusters, lines and rings of fails around each passing die of a wafer. A die is named by its
 * place among those that the map was given.
 */
public final class FailsAround {
  /** Each is the log-odds of a fail among some other dies. */
  public static final List<String> FEATURES =
      List.of("wafer", "within1", "within2", "within4", "near_ring", "whole_ring", "worst_line");

  private static final Coefficients MODEL = Coefficients.load("clusters.csv");
  private static final int REACH = 4;
  private static final int LINES = 8;

  /** A share is shrunk towards the wafer's as if so many more dies had that. */
  private static final double PRIOR_DIES = 2;

  public final double failShare;
  private final BinMap map;
  private final int[] depth;
  private final Count[] rings;
  private final int[] clusterSizes;

  /** The steps from a die to the others in a square of each reach, and on each line. */
  private final int[][] squares;

  private final int[][] lines;

  public FailsAround(BinMap map) {
    this.map = map;
    failShare = map.counts(1, cell -> 0)[0].share(0.5);
    depth = map.depth();
    rings = map.counts(map.width + map.height, cell -> depth[cell]);
    squares = IntStream.rangeClosed(0, REACH).mapToObj(map::square).toArray(int[][]::new);
    lines = IntStream.range(0, LINES).mapToObj(way -> line(map, way)).toArray(int[][]::new);
    clusterSizes = new int[depth.length];
    for (int[] cluster : map.clusters(map::failed, squares[1])) {
      IntStream.of(cluster).forEach(cell -> clusterSizes[cell] = cluster.length);
    }
  }

  private static int[] line(BinMap map, int way) {
    double x = Math.cos(way * Math.PI / LINES);
    double y = Math.sin(way * Math.PI / LINES);
    return IntStream.rangeClosed(-REACH, REACH)
        .filter(step -> step != 0)
        .mapToDouble(step -> step / Math.max(Math.abs(x), Math.abs(y)))
        .mapToInt(length -> (int) (Math.rint(length * y) * map.width + Math.rint(length * x)))
        .toArray();
  }

  /** The fails in the largest cluster that a die touches. */
  public int touchedCluster(int die) {
    return IntStream.of(squares[1]).map(to -> clusterSizes[map.given[die] + to]).max().orElse(0);
  }

  /** The chance of a fail in a die's surroundings by the model in the jar; NaN without any. */
  public double risk(int die) {
    double[] features = features(die);
    return 1 / (1 + StrictMath.exp(-MODEL.logOdds(name -> features[FEATURES.indexOf(name)])[0]));
  }

  /** In the order of {@link #FEATURES}. A die without any other within reach has NaN. */
  public double[] features(int die) {
    int cell = map.given[die];
    Count near = count(cell, squares[REACH], other -> true);
    double worstLine = 0;
    for (int[] line : lines) {
      worstLine = Math.max(worstLine, share(count(cell, line, other -> true)));
    }
    return DoubleStream.of(
            failShare,
            share(count(cell, squares[1], other -> true)),
            share(count(cell, squares[2], other -> true)),
            near.dies() == 0 ? Double.NaN : share(near),
            share(count(cell, squares[REACH], other -> depth[other] == depth[cell])),
            share(rings[depth[cell]].minus(map.at(cell))),
            worstLine)
        .map(share -> Math.log(share / (1 - share)))
        .toArray();
  }

  private Count count(int cell, int[] steps, IntPredicate counted) {
    int fails = 0;
    int dies = 0;
    for (int step : steps) {
      fails += counted.test(cell + step) ? map.fails(cell + step) : 0;
      dies += counted.test(cell + step) ? map.probed(cell + step) : 0;
    }
    return new Count(fails, dies);
  }

  private double share(Count count) {
    return (count.fails() + PRIOR_DIES * failShare) / (count.dies() + PRIOR_DIES);
  }
}
