package dev.waferscreen.internal.pattern;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The size, shape and position of the largest cluster of fails, under five definitions of one. */
record ClusterFeatures(UnitDisc disc, int[] cluster) {
  static void add(UnitDisc disc, PatternFeatures out) {
    BinMap map = disc.map;
    IntPredicate inner = cell -> map.failed(cell) && disc.edgeDistance[cell] > BinMap.EDGE;
    IntPredicate dense = cell -> map.failed(cell) && disc.square(cell, 1).share() > 0.5;
    IntPredicate raised = cell -> disc.square(cell, 2).sigmas(disc.background) > 2.5;
    add(disc, map.clusters(map::failed, map.square(1)), out.in("cluster"));
    add(disc, map.clusters(map::failed, map.sides()), out.in("tight_cluster"));
    add(disc, map.clusters(inner, map.square(1)), out.in("inner_cluster"));
    add(disc, map.clusters(dense, map.square(1)), out.in("dense_cluster"));
    add(disc, map.clusters(raised, map.square(1)), out.in("raised_cluster"));
  }

  private static void add(UnitDisc disc, List<int[]> clusters, PatternFeatures out) {
    clusters.sort(Comparator.comparingInt(cells -> -cells.length));
    int[] largest = clusters.isEmpty() ? new int[0] : clusters.get(0);
    int second = clusters.size() < 2 ? 0 : clusters.get(1).length;
    out.put("lead", Math.log((largest.length + 1.0) / (second + 1)));
    out.put(
        "part", largest.length / (1.0 + clusters.stream().mapToInt(cells -> cells.length).sum()));
    ClusterFeatures features = new ClusterFeatures(disc, largest);
    features.addSize(out);
    features.addShape(out);
  }

  private void addSize(PatternFeatures out) {
    FailCount own =
        IntStream.of(cluster).mapToObj(disc.map::at).reduce(FailCount.NONE, FailCount::plus);
    out.put("dies", Math.log1p(own.dies()));
    out.put("area", Math.sqrt(own.dies() / disc.whole.dies()));
    out.put("sigmas", PatternFeatures.damped(own.sigmas(disc.background)));
    out.put("rest", PatternFeatures.arcsine(disc.whole.minus(own).share(0.5)));
    out.put("on_edge", Math.sqrt(mean(cell -> disc.edgeDistance[cell] == BinMap.EDGE ? 1 : 0)));

    boolean[] inside = new boolean[disc.edgeDistance.length];
    IntStream.of(cluster).forEach(cell -> inside[cell] = true);
    IntToDoubleFunction openSides =
        cell -> IntStream.of(disc.map.sides()).filter(side -> !inside[cell + side]).count();
    out.put("outline", mean(openSides));
    out.put("core", Math.log1p(over(at -> openSides.applyAsDouble(at) == 0 ? 1 : 0).getSum()));
  }

  /** The length and the width are the standard deviations along its principal axes. */
  private void addShape(PatternFeatures out) {
    double x = mean(cell -> disc.x[cell]);
    double y = mean(cell -> disc.y[cell]);
    double xx = mean(cell -> disc.x[cell] * disc.x[cell]) - x * x;
    double yy = mean(cell -> disc.y[cell] * disc.y[cell]) - y * y;
    double xy = mean(cell -> disc.x[cell] * disc.y[cell]) - x * y;
    double uneven = Math.hypot((xx - yy) / 2, xy);
    double ofOneDie = 1 / (12 * disc.radiusInDies * disc.radiusInDies);
    double length = Math.sqrt((xx + yy) / 2 + uneven + ofOneDie);
    double width = Math.sqrt(Math.max(0, (xx + yy) / 2 - uneven) + ofOneDie);
    double thickness = Math.max(1, cluster.length) / (length * disc.radiusInDies);
    out.put("length", Math.log(length));
    out.put("width", Math.log(width));
    out.put("elongation", Math.log(length / width));
    out.put("thickness", Math.log(thickness));
    out.put("slimness", Math.log(length * disc.radiusInDies / thickness));

    DoubleSummaryStatistics radii = over(cell -> disc.radius[cell]);
    double offset = Math.hypot(x, y);
    out.put("offset", offset);
    out.put("centered", Math.exp(-25 * offset * offset));
    out.put("innermost", Math.min(1, radii.getMin()));
    out.put("outermost", Math.max(0, radii.getMax()));
    out.put("radius", radii.getAverage());
    out.put("curl", radii.getAverage() - offset);
    out.put("radial", Math.max(0, radii.getMax() - radii.getMin()) / length);
  }

  private double mean(IntToDoubleFunction value) {
    return over(value).getAverage();
  }

  private DoubleSummaryStatistics over(IntToDoubleFunction value) {
    return IntStream.of(cluster).mapToDouble(value).summaryStatistics();
  }
}
