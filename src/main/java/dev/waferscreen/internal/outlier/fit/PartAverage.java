package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Spread;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * Dynamic part average testing of one test on one wafer.
 *
 * @param bySite empty unless the sites differ
 */
public record PartAverage(Spread whole, Map<Integer, Spread> bySite) implements Serializable {
  /**
   * Sites differ where a median is this many sigmas off the wafer's, beyond three standard errors.
   */
  private static final double OFF = 0.5;

  /** The standard error of a median, as a multiple of that of a mean. */
  private static final double MEDIAN_ERROR = 1.2533;

  public static PartAverage of(double[] values, Sites sites) {
    Spread whole = Spread.of(Sorting.finite(values, sites.passing()));
    Map<Integer, Spread> bySite = new HashMap<>();
    boolean differ = false;
    for (Map.Entry<Integer, int[]> site : sites.passingAt().entrySet()) {
      double[] own = Sorting.finite(values, site.getValue());
      // The wafer's step may be the very offset between two sites, so a site has its own.
      Spread spread = Spread.of(own);
      if (!spread.isKnown()) {
        spread =
            new Spread(
                own.length < 3 ? whole.center() : Sorting.quantile(own, 0.5),
                whole.below(),
                whole.above());
      }
      bySite.put(site.getKey(), spread);
      differ |= spread.sigmas(whole.center()) > OFF + 3 * MEDIAN_ERROR / Math.sqrt(own.length);
    }
    return new PartAverage(whole, differ ? bySite : Map.of());
  }

  public Spread at(int site) {
    return bySite.isEmpty() ? whole : bySite.getOrDefault(site, whole);
  }
}
