package dev.waferscreen.internal.pattern;

import static dev.waferscreen.internal.pattern.Features.arcsine;
import static dev.waferscreen.internal.pattern.Features.damped;

import dev.waferscreen.internal.pattern.Disc.Count;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** The fails by radius and by angle, which tell a center, a donut and the patterns of the edge. */
final class RingFeatures {
  private static final int RINGS = 20;
  private static final int SECTORS = 32;

  private RingFeatures() {}

  static void add(Disc disc, Features out) {
    int[] depth = disc.depth;
    double[] radius = disc.radius;
    // The edge fails more on any wafer, so it is in no ring. The sums run from the middle outward.
    Count[] within =
        disc.counts(RINGS + 1, cell -> depth[cell] == BinMap.EDGE ? -1 : 1 + radius[cell] * RINGS);
    Arrays.parallelPrefix(within, Count::plus);
    for (int ring = 0; ring < RINGS; ring += 2) {
      double share = within[ring + 2].minus(within[ring]).share(disc.failShare);
      out.put("ring" + ring / 2, arcsine(share) - arcsine(disc.failShare));
    }
    addCenter(disc, within, out.in("center"));
    addDonut(disc, within, out.in("donut"));
    addBand(disc, cell -> depth[cell] == BinMap.EDGE, 3, out.in("edge"));
    addBand(disc, cell -> depth[cell] <= 4, 3, out.in("wide_edge"));
    addBand(disc, cell -> depth[cell] > BinMap.EDGE && depth[cell] <= 6, 3, out.in("near_edge"));
    addBand(disc, cell -> depth[cell] > BinMap.EDGE && radius[cell] > 0.8, 3, out.in("outer"));
    addBand(disc, cell -> radius[cell] > 0.55 && radius[cell] <= 0.8, 3, out.in("middle"));
    addBand(disc, cell -> radius[cell] > 0.25 && radius[cell] <= 0.55, 4, out.in("inner"));
  }

  /** The circle around the middle that differs most from the rest. */
  private static void addCenter(Disc disc, Count[] within, Features out) {
    double most = Double.NEGATIVE_INFINITY;
    int best = 0;
    for (int rings = 2; rings <= 12; rings++) {
      double sigmas = within[rings].sigmas(within[RINGS].minus(within[rings]));
      best = sigmas > most ? rings : best;
      most = Math.max(most, sigmas);
    }
    out.put("sigmas", damped(most));
    out.put("radius", best);
    out.put("share", within[best].share(disc.failShare));
    int reach = Math.max(4, best);
    addBand(disc, cell -> disc.radius[cell] * RINGS < reach, 8, out);
  }

  /** The ring that differs most from both its hole and its outside. */
  private static void addDonut(Disc disc, Count[] within, Features out) {
    double most = Double.NEGATIVE_INFINITY;
    int[] best = new int[2];
    for (int from = 2; from <= 12; from++) {
      for (int to = from + 2; to <= 17; to++) {
        Count ring = within[to].minus(within[from]);
        double sigmas =
            Math.min(1.5 * ring.sigmas(within[from]), ring.sigmas(within[RINGS].minus(within[to])));
        best = sigmas > most ? new int[] {from, to} : best;
        most = Math.max(most, sigmas);
      }
    }
    int from = best[0];
    int to = best[1];
    out.put("sigmas", damped(most));
    out.put("from", from);
    out.put("to", to);
    out.put("hole", disc.excess(within[to].minus(within[from])) - disc.excess(within[from]));
    addBand(
        disc, cell -> disc.radius[cell] * RINGS >= from && disc.radius[cell] * RINGS < to, 4, out);
  }

  /** An arc of so many sectors, and how far its fails stand out. */
  private record Arc(double sigmas, int sectors, Count count) {
    Arc or(Arc other) {
      return other.sigmas > sigmas ? other : this;
    }
  }

  /** How evenly a band fails in arcs of some span, and its worst arc of any length. */
  private static void addBand(Disc disc, IntPredicate band, int span, Features out) {
    Count[] sectors =
        disc.counts(SECTORS, cell -> band.test(cell) ? disc.angle[cell] * SECTORS : -1);
    Count whole = Arrays.stream(sectors).reduce(Count.NONE, Count::plus);
    double[] spans = new double[SECTORS];
    Arc overRest = new Arc(0, 0, Count.NONE);
    Arc overBackground = overRest;
    for (int first = 0; first < SECTORS; first++) {
      Count arc = Count.NONE;
      for (int length = 1; length <= SECTORS; length++) {
        arc = arc.plus(sectors[(first + length) % SECTORS]);
        spans[first] = length == span ? disc.excess(arc) : spans[first];
        if (length <= 4 || length % 2 == 0) {
          overBackground = overBackground.or(new Arc(arc.sigmas(disc.background), length, arc));
          if (length <= 24 && arc.fails() * whole.dies() > whole.fails() * arc.dies()) {
            overRest = overRest.or(new Arc(arc.sigmas(whole.minus(arc)), length, arc));
          }
        }
      }
    }
    Arrays.sort(spans);
    for (int rank : new int[] {1, 8, 16, 24, 31}) {
      out.put("sector" + rank, spans[rank]);
    }
    out.put("arc_sigmas", damped(overRest.sigmas));
    out.put("arc_length", Math.log1p(overRest.sectors));
    out.put("arc_share", overRest.count.share(disc.failShare));
    out.put("rest_share", whole.minus(overRest.count).share(disc.failShare));
    out.put("raised_sigmas", damped(overBackground.sigmas));
    out.put("raised_length", overBackground.sectors);
  }
}
