package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Beta;

/**
 * Finds a maverick wafer, batch or site: one with far more fails or flags than its peers. It
 * follows the statistical yield and bin limits of AEC-Q002.
 */
public final class StandingApart {
  /** A batch is held against at least so many others. */
  public static final int PEERS = 4;

  private static final double SIGMAS = 3;

  /** The chance of that many sigmas to one side. */
  private static final double CHANCE = 0.00135;

  /**
   * Of a batch's dies, {@code count} have some trait, such as a fail bin. Bonferroni's correction
   * needs to know how many of its traits are judged, which is {@code asked}.
   */
  public record Share(String batch, String lot, long dies, long count, int asked) {
    public double share() {
      return (double) count / dies;
    }
  }

  /** A share that lies clearly above the usual one. */
  public record Finding(String batch, double share, double usual, double sigmas) {}

  private StandingApart() {}

  public static boolean canJudge(int batches, int reference) {
    return batches > 0 && (reference >= PEERS || batches > PEERS);
  }

  /** The peers are the reference if it is large enough, else the lot, and for a small lot all. */
  public static List<Finding> among(List<Share> batches, List<Share> reference) {
    if (!canJudge(batches.size(), reference.size())) {
      return List.of();
    }
    boolean referred = reference.size() >= PEERS;
    RobustSigma ofAll = usual(referred ? reference : batches);
    Map<String, List<Share>> lots = batches.stream().collect(Collectors.groupingBy(Share::lot));
    Map<String, RobustSigma> ofLot = new HashMap<>();
    lots.forEach(
        (lot, own) -> ofLot.put(lot, !referred && own.size() > PEERS ? usual(own) : ofAll));
    List<Finding> findings = new ArrayList<>();
    for (Share batch : batches) {
      RobustSigma usual = ofLot.getOrDefault(batch.lot, ofAll);
      against(batch, usual.center(), usual.above()).ifPresent(findings::add);
    }
    return findings;
  }

  /**
   * The sigma comes from the median absolute deviation, which two bad wafers of six cannot sway.
   */
  private static RobustSigma usual(List<Share> peers) {
    double[] sorted = peers.stream().mapToDouble(Share::share).sorted().toArray();
    double median = Sorting.quantile(sorted, 0.5);
    double[] deviations =
        DoubleStream.of(sorted).map(share -> Math.abs(share - median)).sorted().toArray();
    double sigma = 1.4826 * Sorting.quantile(deviations, 0.5);
    return new RobustSigma(median, sigma, sigma);
  }

  /**
   * The sigma is at least the binomial one. Since that misleads with few dies, the exact binomial
   * chance must be small too.
   */
  public static Optional<Finding> against(Share batch, double usual, double sigma) {
    double rate = Math.min(1 - 0.5 / batch.dies, Math.max(usual, 0.5 / batch.dies));
    double sigmas =
        (batch.share() - usual) / Math.max(sigma, Math.sqrt(rate * (1 - rate) / batch.dies));
    if (!(sigmas > SIGMAS)) {
      return Optional.empty();
    }
    double count = (double) batch.count;
    double chance = Beta.regularizedBeta(rate, count, batch.dies - count + 1);
    Finding finding = new Finding(batch.batch, batch.share(), usual, sigmas);
    return chance < CHANCE / batch.asked ? Optional.of(finding) : Optional.empty();
  }
}
