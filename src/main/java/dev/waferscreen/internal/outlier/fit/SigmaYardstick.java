package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Spread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Scores a value in robust sigmas, as textbook part average testing does. */
public record SigmaYardstick(List<PartAverage> byWafer) implements Yardstick {
  /** The same for every wafer and site. */
  public static SigmaYardstick of(Spread spread, GroupDies dies) {
    return new SigmaYardstick(
        Collections.nCopies(dies.wafers().size(), new PartAverage(spread, Map.of())));
  }

  /** Each wafer has its own median and sigma, and one with too few dies those of its lot. */
  public static SigmaYardstick of(double[] values, GroupValues group) {
    List<PartAverage> byWafer = new ArrayList<>();
    PartAverage ofLot = null;
    for (int[] dies : group.byWafer()) {
      PartAverage own = PartAverage.of(values, Sites.of(dies, die -> group.dies().site()[die]));
      if (!own.whole().isKnown() && ofLot == null) {
        ofLot = new PartAverage(Spread.of(Sorting.finite(values)), Map.of());
      }
      byWafer.add(own.whole().isKnown() || ofLot == null ? own : ofLot);
    }
    return new SigmaYardstick(byWafer);
  }

  @Override
  public double[] scores(double[] values, GroupValues group) {
    GroupDies dies = group.dies();
    double[] sigmas = new double[values.length];
    Arrays.setAll(
        sigmas, die -> byWafer.get(dies.wafer()[die]).at(dies.site()[die]).sigmas(values[die]));
    return sigmas;
  }

  @Override
  public int side(int wafer, int site, double value) {
    return value < byWafer.get(wafer).at(site).center() ? -1 : 1;
  }

  @Override
  public boolean bySite(int wafer) {
    return !byWafer.get(wafer).bySite().isEmpty();
  }

  @Override
  public Optional<Band> band(int wafer, int site, double sigmas) {
    Spread spread = byWafer.get(wafer).at(site);
    double[] ends = {
      spread.center() - sigmas * spread.below(), spread.center() + sigmas * spread.above()
    };
    return spread.isKnown()
        ? Optional.of(new Band(ends, Rounding.significant(sigmas, 7)))
        : Optional.empty();
  }
}
