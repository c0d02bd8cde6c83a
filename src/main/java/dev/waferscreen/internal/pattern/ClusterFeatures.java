package dev.waferscreen.internal.pattern;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The size, the shape and the place of the largest cluster, under several ideas of a cluster. */
record ClusterFeatures(Disc disc, int[] cluster) {
  static void add(Disc disc, Features out) {
    BinMap map = disc.map;
    double usual = disc.background;
    add(disc, map.clusters(map::failed, true), out.in("cluster"));
    add(disc, map.clusters(map::failed, false), out.in("tight_cluster"));
    IntPredicate inside = cell -> map.failed(cell) && disc.depth[cell] > BinMap.EDGE;
    add(disc, map.clusters(inside, true), out.in("inner_cluster"));

    Disc.Window near = disc.window(1);
    IntPredicate dense = cell -> map.failed(cell) && near.share(cell) > 0.5;
    add(disc, map.clusters(dense, true), out.in("dense_cluster"));

    // Three sigmas of counting, for a window whose weights are worth 2/9 as many equal dies.
    Disc.Window fine = disc.smoothed(1);
    IntPredicate raised =
        cell ->
            fine.share(cell) > usual + 3 * Math.sqrt(usual * (1 - usual) * 4.5 / fine.dies()[cell]);
    add(disc, map.clusters(raised, true), out.in("raised_cluster"));

    // Half as high as the peak, which is shrunk lest a few dies at the edge make it.
    Disc.Window broad = disc.smoothed(disc.steps(0.1));
    double prior =
        0.3 * IntStream.of(map.dies).mapToDouble(cell -> broad.dies()[cell]).max().orElse(0);
    double peak =
        IntStream.of(map.dies)
            .mapToDouble(
                cell -> (broad.fails()[cell] + usual * prior) / (broad.dies()[cell] + prior))
            .max()
            .orElse(0);
    add(
        disc,
        map.clusters(cell -> broad.share(cell) > (usual + peak) / 2, true),
        out.in("peak_cluster"));
  }

  private static void add(Disc disc, List<int[]> clusters, Features out) {
    List<int[]> largest =
        clusters.stream().sorted(Comparator.comparingInt(one -> -one.length)).limit(2).toList();
    int[] first = largest.isEmpty() ? new int[0] : largest.get(0);
    int second = largest.size() < 2 ? 0 : largest.get(1).length;
    out.put("lead", Math.log((first.length + 1.0) / (second + 1)));
    out.put("part", first.length / (1.0 + clusters.stream().mapToInt(one -> one.length).sum()));
    ClusterFeatures features = new ClusterFeatures(disc, first);
    features.addSize(out);
    features.addShape(out);
  }

  private void addSize(Features out) {
    BinMap map = disc.map;
    Disc.Count own = new Disc.Count(IntStream.of(cluster).map(map::fails).sum(), cluster.length);
    out.put("dies", Math.log1p(cluster.length));
    out.put("area", Math.sqrt(own.dies() / map.dies.length));
    out.put("sigmas", Features.damped(own.sigmas(disc.background)));
    out.put("rest", Features.arcsine(disc.count(cell -> true).minus(own).share(0.5)));

    boolean[] inside = new boolean[disc.depth.length];
    IntStream.of(cluster).forEach(cell -> inside[cell] = true);
    IntToDoubleFunction open =
        cell ->
            IntStream.of(1, -1, map.width, -map.width).filter(step -> !inside[cell + step]).count();
    double[] sides = IntStream.of(cluster).mapToDouble(open).toArray();
    out.put("outline", DoubleStream.of(sides).average().orElse(0));
    out.put(
        "core", Math.log1p((double) DoubleStream.of(sides).filter(count -> count == 0).count()));

    double edge = mean(cell -> disc.depth[cell] == BinMap.EDGE ? 1 : 0);
    out.put("on_edge", Math.sqrt(edge));
    out.put("edge_dies", Math.log1p(edge * cluster.length));
    out.put(
        "edge_width",
        Math.log((edge * cluster.length + 0.5) / Math.sqrt(Math.max(1, cluster.length))));
    out.put("near_edge", mean(cell -> disc.depth[cell] <= 4 ? 1 : 0));
    out.put(
        "depth",
        Math.log(IntStream.of(cluster).map(cell -> disc.depth[cell]).reduce(20, Math::min)));
  }

  /** The length and the width are the standard deviations along its principal axes. */
  private void addShape(Features out) {
    double x = mean(cell -> disc.x[cell]);
    double y = mean(cell -> disc.y[cell]);
    double xx = mean(cell -> disc.x[cell] * disc.x[cell]) - x * x;
    double yy = mean(cell -> disc.y[cell] * disc.y[cell]) - y * y;
    double xy = mean(cell -> disc.x[cell] * disc.y[cell]) - x * y;
    double uneven = Math.hypot((xx - yy) / 2, xy);
    double ofOneDie = 1 / (12 * disc.size * disc.size);
    double length = Math.sqrt((xx + yy) / 2 + uneven + ofOneDie);
    double width = Math.sqrt(Math.max(0, (xx + yy) / 2 - uneven) + ofOneDie);
    double thickness = Math.max(1, cluster.length) / (length * disc.size);
    out.put("length", Math.log(length));
    out.put("width", Math.log(width));
    out.put("elongation", Math.log(length / width));
    out.put("thickness", Math.log(thickness));
    out.put("slimness", Math.log(length * disc.size / thickness));

    DoubleSummaryStatistics radii =
        IntStream.of(cluster).mapToDouble(cell -> disc.radius[cell]).summaryStatistics();
    double innermost = Math.min(1, radii.getMin());
    double outermost = Math.max(0, radii.getMax());
    double offset = Math.hypot(x, y);
    out.put("offset", offset);
    out.put("centered", Math.exp(-25 * offset * offset));
    out.put("innermost", innermost);
    out.put("outermost", outermost);
    out.put("radius", radii.getAverage());
    out.put("curl", radii.getAverage() - offset);
    out.put("radial", Math.max(0, outermost - innermost) / length);
    out.put(
        "sectors",
        (double)
            IntStream.of(cluster)
                .map(cell -> (int) (disc.angle[cell] * 24) % 24)
                .distinct()
                .count());
  }

  private double mean(IntToDoubleFunction value) {
    return IntStream.of(cluster).mapToDouble(value).average().orElse(0);
  }
}
