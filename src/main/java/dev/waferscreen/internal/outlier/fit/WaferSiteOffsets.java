package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import dev.waferscreen.internal.stats.Distribution;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * The wafer and site offsets of one test. With them removed, all dies of a lot share one
 * distribution, so a wafer or a site with few dies borrows strength from the others. Each map holds
 * only the offsets that are statistically clear, and is fitted to what the one before it leaves.
 *
 * @param waferSites for a site that is off on one wafer alone
 */
public record WaferSiteOffsets(
    Map<Integer, Offset> wafers, Map<Integer, Offset> sites, Map<WaferSite, Offset> waferSites)
    implements Serializable {
  static final WaferSiteOffsets NONE = new WaferSiteOffsets(Map.of(), Map.of(), Map.of());

  // In standard errors. A lot has many pairs of a wafer and a site, so those need more.
  private static final double CLEAR = 3;
  private static final double CLEAR_ON_ONE_WAFER = 6;

  static WaferSiteOffsets of(double[] values, GroupValues group, Distribution whole) {
    Map<Integer, Offset> wafers = OffsetFinder.of(values, group.byWafer(), CLEAR, whole);
    WaferSiteOffsets byWafer = new WaferSiteOffsets(wafers, Map.of(), Map.of());
    if (group.dies().sites().size() == 1) {
      return byWafer;
    }
    Map<Integer, Offset> sites =
        OffsetFinder.of(byWafer.apply(values, group), group.bySite, CLEAR, whole);
    WaferSiteOffsets bySite = new WaferSiteOffsets(wafers, sites, Map.of());
    if (group.dies().wafers().size() == 1) {
      return bySite;
    }
    Map<WaferSite, Offset> waferSites = new HashMap<>();
    OffsetFinder.of(bySite.apply(values, group), group.byWaferSite, CLEAR_ON_ONE_WAFER, whole)
        .forEach((set, offset) -> waferSites.put(group.waferSites.get(set), offset));
    return new WaferSiteOffsets(wafers, sites, waferSites);
  }

  boolean isNone() {
    return wafers.isEmpty() && !bySite();
  }

  boolean bySite() {
    return !sites.isEmpty() || !waferSites.isEmpty();
  }

  Offset of(WaferSite where) {
    return wafers
        .getOrDefault(where.wafer(), Offset.NONE)
        .then(sites.getOrDefault(where.site(), Offset.NONE))
        .then(waferSites.getOrDefault(where, Offset.NONE));
  }

  /** The passing dies' values, as they would read on the usual wafer and site. */
  double[] apply(double[] values, GroupValues group) {
    if (isNone()) {
      return values;
    }
    Offset[] offsets = group.waferSites.stream().map(this::of).toArray(Offset[]::new);
    double[] corrected = new double[values.length];
    for (int die = 0; die < corrected.length; die++) {
      corrected[die] = offsets[group.waferSiteOf[die]].apply(values[die]);
    }
    return corrected;
  }

  /** Each value less its neighbours' median, in the test's units and free of site offsets. */
  public double[] residuals(double[] values, GroupValues group) {
    double[] residuals = group.residuals(apply(values, group));
    Offset[] offsets = group.waferSites.stream().map(this::of).toArray(Offset[]::new);
    for (int die = 0; die < residuals.length; die++) {
      residuals[die] /= offsets[group.waferSiteOf[die]].factor();
    }
    return residuals;
  }

  /** The offsets of a difference between two dies, in which the shifts cancel. */
  WaferSiteOffsets withoutShifts() {
    return new WaferSiteOffsets(factors(wafers), factors(sites), factors(waferSites));
  }

  private static <K> Map<K, Offset> factors(Map<K, Offset> offsets) {
    Map<K, Offset> factors = new HashMap<>();
    offsets.forEach((key, offset) -> factors.put(key, new Offset(offset.factor(), 0)));
    factors.values().removeIf(Offset.NONE::equals);
    return factors;
  }
}
