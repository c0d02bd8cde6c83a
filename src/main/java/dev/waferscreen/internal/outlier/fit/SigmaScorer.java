package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies.WaferSite;
import dev.waferscreen.internal.stats.RobustSigma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Scores a value in robust sigmas from the median, as textbook part average testing does. */
public record SigmaScorer(List<PartAverage> byWafer) implements TestScorer {
  /** One median and sigma for every wafer and site. */
  public static SigmaScorer of(RobustSigma spread, GroupDies dies) {
    return new SigmaScorer(
        Collections.nCopies(dies.wafers().size(), new PartAverage(spread, Map.of())));
  }

  /** Each wafer has its own median and sigma, but one with too few dies takes those of its lot. */
  public static SigmaScorer of(double[] values, GroupValues group) {
    List<PartAverage> byWafer = new ArrayList<>();
    for (int[] dies : group.byWafer()) {
      byWafer.add(
          PartAverage.of(values, dies, PartAverage.sites(dies, die -> group.dies().site()[die])));
    }
    if (!byWafer.stream().allMatch(own -> own.whole().isKnown())) {
      PartAverage ofLot = new PartAverage(RobustSigma.of(Sorting.finite(values)), Map.of());
      byWafer.replaceAll(own -> own.whole().isKnown() ? own : ofLot);
    }
    return new SigmaScorer(byWafer);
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
  public int side(WaferSite where, double value) {
    return value < byWafer.get(where.wafer()).at(where.site()).center() ? -1 : 1;
  }

  @Override
  public boolean bySite(int wafer) {
    return !byWafer.get(wafer).bySite().isEmpty();
  }

  @Override
  public Optional<PassBand> band(WaferSite where, double sigmas) {
    RobustSigma own = byWafer.get(where.wafer()).at(where.site());
    double[] ends = {own.center() - sigmas * own.below(), own.center() + sigmas * own.above()};
    PassBand band = new PassBand(ends, Rounding.significant(sigmas, 7));
    return own.isKnown() ? Optional.of(band) : Optional.empty();
  }
}
