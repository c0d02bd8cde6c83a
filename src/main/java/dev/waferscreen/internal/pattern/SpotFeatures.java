package dev.waferscreen.internal.pattern;

import static dev.waferscreen.internal.pattern.Features.damped;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/** Where the fails are densest, whether or not they touch. */
final class SpotFeatures {
  private SpotFeatures() {}

  static void add(Disc disc, Features out) {
    addWorstSquares(disc, 1, out.in("square3"));
    addWorstSquares(disc, 2, out.in("square5"));
    addWorstSquares(disc, disc.steps(0.07), out.in("small_square"));
    addWorstSquares(disc, disc.steps(0.2), out.in("middle_square"));
    addWorstSquares(disc, disc.steps(0.33), out.in("large_square"));
    addExcess(disc, disc.smoothed(1), out.in("fine_excess"));
    addExcess(disc, disc.smoothed(disc.steps(0.1)), out.in("broad_excess"));
  }

  /** The worst square in each zone from the middle to the edge, and of all. */
  private static void addWorstSquares(Disc disc, int reach, Features out) {
    Disc.Window window = disc.window(reach);
    double usual = disc.background;
    double[] zones = new double[5];
    double most = -1;
    int worst = disc.map.dies[0];
    for (int cell : disc.map.dies) {
      double sigmas =
          (window.share(cell) - usual)
              * Math.sqrt(window.dies()[cell] / ((usual + 0.03) * (1 - usual)));
      double radius = disc.radius[cell];
      int zone =
          disc.depth[cell] <= 3 ? 4 : radius < 0.18 ? 0 : radius < 0.4 ? 1 : radius < 0.72 ? 2 : 3;
      zones[zone] = Math.max(zones[zone], sigmas);
      worst = sigmas > most ? cell : worst;
      most = Math.max(most, sigmas);
    }
    for (int zone = 0; zone < zones.length; zone++) {
      out.put("zone" + zone, damped(zones[zone]));
    }
    out.put("sigmas", damped(most));
    out.put("radius", disc.radius[worst]);
    out.put("share", window.share(worst));
  }

  /** The moments of what exceeds the background. It is cubed, so that noise counts for little. */
  private static void addExcess(Disc disc, Disc.Window smooth, Features out) {
    double[] weights = new double[disc.depth.length];
    double[] zones = new double[5];
    double[] sectors = new double[16];
    for (int cell : disc.map.dies) {
      double excess = Math.max(0, smooth.share(cell) - disc.background);
      weights[cell] = excess * excess * excess * (0.2 + disc.map.fails(cell));
      zones[(int) Math.min(4, disc.radius[cell] * 5)] += weights[cell];
      sectors[(int) (disc.angle[cell] * 16) % 16] += weights[cell];
    }
    double total = DoubleStream.of(zones).sum() + 1e-9;
    double x = sum(disc, cell -> weights[cell] * disc.x[cell]) / total;
    double y = sum(disc, cell -> weights[cell] * disc.y[cell]) / total;
    double radius = sum(disc, cell -> weights[cell] * disc.radius[cell]) / total;
    double square =
        sum(disc, cell -> weights[cell] * disc.radius[cell] * disc.radius[cell]) / total;
    double edge = sum(disc, cell -> disc.depth[cell] == BinMap.EDGE ? weights[cell] : 0) / total;
    double offset = Math.hypot(x, y);
    out.put("amount", Math.log(total / disc.map.dies.length + 1e-6));
    out.put("radius", radius);
    out.put("radius_spread", Math.sqrt(Math.max(0, square - radius * radius)));
    out.put("offset", offset);
    out.put("one_sided", offset / (radius + 1e-9));
    out.put("on_edge", Math.sqrt(edge));
    out.put(
        "angle_entropy",
        DoubleStream.of(sectors)
            .map(sum -> sum > 0 ? sum / total * Math.log(total / sum) : 0)
            .sum());
    for (int zone = 0; zone < zones.length; zone++) {
      out.put("zone" + zone, Math.sqrt(zones[zone] / total));
    }
    addProfiles(disc, x, y, out);
  }

  /** The fails in rings around a spot, and along the ray from the edge through it. */
  private static void addProfiles(Disc disc, double x, double y, Features out) {
    double offset = Math.hypot(x, y);
    Disc.Count[] around =
        disc.counts(6, cell -> 7 * Math.hypot(disc.x[cell] - x, disc.y[cell] - y));
    Disc.Count[] ray =
        disc.counts(
            6,
            cell ->
                disc.x[cell] * x + disc.y[cell] * y <= 0.93 * disc.radius[cell] * offset
                    ? -1
                    : disc.depth[cell] <= 4
                        ? (disc.depth[cell] - 1) / 2.0
                        : Math.max(2, 6 - 4.2 * disc.radius[cell]));
    for (int step = 0; step < around.length; step++) {
      out.put("around" + step, disc.excess(around[step]));
      out.put("ray" + step, disc.excess(ray[step]));
    }
  }

  private static double sum(Disc disc, IntToDoubleFunction value) {
    double sum = 0;
    for (int cell : disc.map.dies) {
      sum += value.applyAsDouble(cell);
    }
    return sum;
  }
}
