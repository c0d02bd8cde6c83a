package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.stats.Distribution;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How the wafers and the sites of a lot differ in one test. With that taken off, all dies share one
 * distribution, so a wafer or a site with few dies leans on the others.
 *
 * @param cells by wafer and site, for a site that is off on one wafer alone
 */
public record Alignment(
    Map<Integer, Offsets.Offset> wafers,
    Map<Integer, Offsets.Offset> sites,
    Map<List<Integer>, Offsets.Offset> cells)
    implements Serializable {
  static final Alignment NONE = new Alignment(Map.of(), Map.of(), Map.of());

  /** Standard errors. A lot has many more cells than wafers or sites, so those need more. */
  private static final double CLEAR = 3;

  private static final double CLEAR_CELL = 6;

  static Alignment of(double[] values, GroupValues group, Distribution whole) {
    Map<Integer, Offsets.Offset> wafers = Offsets.of(values, group.byWafer(), CLEAR, whole);
    Alignment byWafer = new Alignment(wafers, Map.of(), Map.of());
    if (group.dies().sites().size() == 1) {
      return byWafer;
    }
    Map<Integer, Offsets.Offset> sites =
        Offsets.of(byWafer.apply(values, group), group.bySite(), CLEAR, whole);
    Alignment bySite = new Alignment(wafers, sites, Map.of());
    if (group.dies().wafers().size() == 1) {
      return bySite;
    }
    Map<List<Integer>, Offsets.Offset> cells = new HashMap<>();
    Offsets.of(bySite.apply(values, group), group.byCell(), CLEAR_CELL, whole)
        .forEach(
            (cell, offset) -> {
              int die = group.byCell()[cell][0];
              cells.put(List.of(group.dies().wafer()[die], group.dies().site()[die]), offset);
            });
    return new Alignment(wafers, sites, cells);
  }

  boolean isNone() {
    return wafers.isEmpty() && !bySite();
  }

  boolean bySite() {
    return !sites.isEmpty() || !cells.isEmpty();
  }

  Offsets.Offset of(int wafer, int site) {
    return wafers
        .getOrDefault(wafer, Offsets.Offset.NONE)
        .then(sites.getOrDefault(site, Offsets.Offset.NONE))
        .then(cells.getOrDefault(List.of(wafer, site), Offsets.Offset.NONE));
  }

  /** The passing dies' values, as they would lie on the usual wafer and site. */
  double[] apply(double[] values, GroupValues group) {
    if (isNone()) {
      return values;
    }
    Offsets.Offset[] offsets = byCell(group);
    int[] cellOf = group.cellOf();
    double[] aligned = new double[values.length];
    for (int die = 0; die < aligned.length; die++) {
      aligned[die] = offsets[cellOf[die]].apply(values[die]);
    }
    return aligned;
  }

  /** Each value less its neighbours' median in the test's units, with no offset of a site in it. */
  public double[] residuals(double[] values, GroupValues group) {
    double[] residuals = group.residuals(apply(values, group));
    Offsets.Offset[] offsets = byCell(group);
    int[] cellOf = group.cellOf();
    for (int die = 0; die < residuals.length; die++) {
      residuals[die] /= offsets[cellOf[die]].factor();
    }
    return residuals;
  }

  /** What is left of it for those residuals. */
  Alignment widthsOnly() {
    return new Alignment(widths(wafers), widths(sites), widths(cells));
  }

  private static <K> Map<K, Offsets.Offset> widths(Map<K, Offsets.Offset> offsets) {
    Map<K, Offsets.Offset> widths = new HashMap<>();
    offsets.forEach((key, offset) -> widths.put(key, new Offsets.Offset(offset.factor(), 0)));
    widths.values().removeIf(Offsets.Offset.NONE::equals);
    return widths;
  }

  private Offsets.Offset[] byCell(GroupValues group) {
    GroupDies dies = group.dies();
    return Stream.of(group.byCell())
        .map(cell -> of(dies.wafer()[cell[0]], dies.site()[cell[0]]))
        .toArray(Offsets.Offset[]::new);
  }
}
