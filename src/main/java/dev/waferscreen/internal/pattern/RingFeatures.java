package dev.waferscreen.internal.pattern;

import static dev.waferscreen.internal.pattern.PatternFeatures.arcsine;
import static dev.waferscreen.internal.pattern.PatternFeatures.damped;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The fails by radius and by angle, which tell a center, a donut and the patterns of the edge.
 *
 * @param within at index n, the count of the n innermost rings
 */
record RingFeatures(UnitDisc disc, FailCount[] within) {
  private static final int RINGS = 20;
  private static final int SECTORS = 32;

  static void add(UnitDisc disc, PatternFeatures out) {
    int[] depth = disc.edgeDistance;
    double[] radius = disc.radius;
    // The edge fails more on any wafer, so it is in no ring. The sums run from the middle outward.
    FailCount[] within =
        disc.map.counts(RINGS + 1, at -> depth[at] == BinMap.EDGE ? -1 : 1 + radius[at] * RINGS);
    Arrays.parallelPrefix(within, FailCount::plus);
    RingFeatures rings = new RingFeatures(disc, within);
    for (int ring = 0; ring < RINGS; ring += 2) {
      double share = rings.between(ring, ring + 2).share(disc.failShare);
      out.put("ring" + ring / 2, arcsine(share) - arcsine(disc.failShare));
    }
    rings.addDonut(out.in("donut"));
    rings.addBand(cell -> depth[cell] == BinMap.EDGE, 3, out.in("edge"));
    rings.addBand(cell -> depth[cell] <= 4, 3, out.in("wide_edge"));
    rings.addBand(cell -> depth[cell] > BinMap.EDGE && depth[cell] <= 6, 3, out.in("near_edge"));
    rings.addBand(cell -> depth[cell] > BinMap.EDGE && radius[cell] > 0.8, 3, out.in("outer"));
    rings.addBand(cell -> radius[cell] > 0.55 && radius[cell] <= 0.8, 3, out.in("middle"));
    rings.addBand(cell -> radius[cell] > 0.25 && radius[cell] <= 0.55, 4, out.in("inner"));
  }

  private FailCount between(int from, int to) {
    return within[to].minus(within[from]);
  }

  /** The ring that stands out most from both its hole and its outside. */
  private void addDonut(PatternFeatures out) {
    double most = Double.NEGATIVE_INFINITY;
    int[] best = new int[2];
    for (int from = 2; from <= 12; from++) {
      for (int to = from + 2; to <= 17; to++) {
        FailCount ring = between(from, to);
        double sigmas = Math.min(1.5 * ring.sigmas(within[from]), ring.sigmas(between(to, RINGS)));
        best = sigmas > most ? new int[] {from, to} : best;
        most = Math.max(most, sigmas);
      }
    }
    int from = best[0];
    int to = best[1];
    out.put("sigmas", damped(most));
    out.put("from", from);
    out.put("to", to);
    out.put("hole", disc.excess(between(from, to)) - disc.excess(within[from]));
    addBand(at -> disc.radius[at] * RINGS >= from && disc.radius[at] * RINGS < to, 4, out);
  }

  /** How evenly a band fails: five ranks among its arcs of {@code span} sectors each. */
  private void addBand(IntPredicate band, int span, PatternFeatures out) {
    FailCount[] sectors =
        disc.map.counts(SECTORS, at -> band.test(at) ? disc.angle[at] * SECTORS : -1);
    double[] arcs = new double[SECTORS];
    for (int first = 0; first < SECTORS; first++) {
      FailCount arc = FailCount.NONE;
      for (int sector = first; sector < first + span; sector++) {
        arc = arc.plus(sectors[sector % SECTORS]);
      }
      arcs[first] = disc.excess(arc);
    }
    Arrays.sort(arcs);
    for (int rank : new int[] {1, 8, 16, 24, 31}) {
      out.put("sector" + rank, arcs[rank]);
    }
  }
}
