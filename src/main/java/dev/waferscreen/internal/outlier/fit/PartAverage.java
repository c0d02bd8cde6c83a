package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.RobustSigma;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Dynamic part average testing (AEC-Q001) of one test on one wafer: the median and the robust sigma
 * of its passing dies. A site has its own only if the sites differ.
 */
public record PartAverage(RobustSigma whole, Map<Integer, RobustSigma> bySite)
    implements Serializable {
  /** Sites differ if a median is this many sigmas off the wafer's, plus three standard errors. */
  private static final double OFF = 0.5;

  /** The standard error of a median, as a multiple of that of a mean. */
  private static final double MEDIAN_ERROR = 1.2533;

  /** The passing dies of each site that has enough of them; empty unless several sites have. */
  public static Map<Integer, int[]> sites(int[] passing, IntUnaryOperator siteOf) {
    Map<Integer, IntStream.Builder> all = new HashMap<>();
    for (int die : passing) {
      all.computeIfAbsent(siteOf.applyAsInt(die), unused -> IntStream.builder()).add(die);
    }
    Map<Integer, int[]> large = new HashMap<>();
    all.forEach((site, dies) -> large.put(site, dies.build().toArray()));
    large.values().removeIf(dies -> dies.length < OffsetFinder.FEWEST);
    return large.size() > 1 ? large : Map.of();
  }

  public static PartAverage of(double[] values, int[] passing, Map<Integer, int[]> sites) {
    RobustSigma whole = RobustSigma.of(Sorting.finite(values, passing));
    Map<Integer, RobustSigma> bySite = new HashMap<>();
    boolean differ = false;
    for (Map.Entry<Integer, int[]> site : sites.entrySet()) {
      double[] own = Sorting.finite(values, site.getValue());
      // What looks like a coarse test's levels may be site offsets, so each site finds its own.
      RobustSigma spread = RobustSigma.of(own);
      if (!spread.isKnown()) {
        double center = own.length < 3 ? whole.center() : Sorting.quantile(own, 0.5);
        spread = new RobustSigma(center, whole.below(), whole.above());
      }
      bySite.put(site.getKey(), spread);
      differ |= spread.sigmas(whole.center()) > OFF + 3 * MEDIAN_ERROR / Math.sqrt(own.length);
    }
    return new PartAverage(whole, differ ? bySite : Map.of());
  }

  public RobustSigma at(int site) {
    return bySite.isEmpty() ? whole : bySite.getOrDefault(site, whole);
  }
}
