package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.Sorting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Beta;

/**
 * The one rule for a wafer, a batch or a site that has far more fails or flags than its peers
 * (after AEC-Q002).
 */
public final class StandingApart {
  /** A batch is held against at least so many others. */
  public static final int PEERS = 4;

  private static final double SIGMAS = 3;

  /** The chance of that many sigmas to one side. */
  private static final double CHANCE = 0.00135;

  /**
   * So many of a batch's dies have some trait.
   *
   * @param asked how many traits of the batch are judged, of which any might be high by chance
   */
  public record Share(String batch, String lot, long dies, long count, int asked) {
    public double share() {
      return (double) count / dies;
    }
  }

  /** A share that is so many sigmas above the usual one. */
  public record Finding(String batch, double share, double usual, double sigmas) {}

  private StandingApart() {}

  public static boolean canJudge(int batches, int reference) {
    return batches > 0 && (reference >= PEERS || batches > PEERS);
  }

  /**
   * Against the reference if that is large enough, else against its lot, or for a small lot all.
   */
  public static List<Finding> among(List<Share> batches, List<Share> reference) {
    if (!canJudge(batches.size(), reference.size())) {
      return List.of();
    }
    boolean referred = reference.size() >= PEERS;
    Spread ofAll = usual(referred ? reference : batches);
    Map<String, Spread> ofLot = new HashMap<>();
    batches.stream()
        .collect(Collectors.groupingBy(Share::lot))
        .forEach(
            (lot, own) -> ofLot.put(lot, !referred && own.size() > PEERS ? usual(own) : ofAll));
    return batches.stream()
        .flatMap(
            batch -> {
              Spread usual = ofLot.getOrDefault(batch.lot, ofAll);
              return against(batch, usual.center(), usual.above()).stream();
            })
        .toList();
  }

  /** By the median absolute deviation, which holds with two bad wafers among six. */
  private static Spread usual(List<Share> peers) {
    double[] sorted = peers.stream().mapToDouble(Share::share).sorted().toArray();
    double median = Sorting.quantile(sorted, 0.5);
    double[] deviations =
        DoubleStream.of(sorted).map(share -> Math.abs(share - median)).sorted().toArray();
    double sigma = 1.4826 * Sorting.quantile(deviations, 0.5);
    return new Spread(median, sigma, sigma);
  }

  /** The sigma is at least that of counting, and a few dies must not be that far out by chance. */
  public static Optional<Finding> against(Share batch, double usual, double sigma) {
    double rate = Math.min(1 - 0.5 / batch.dies, Math.max(usual, 0.5 / batch.dies));
    double sigmas =
        (batch.share() - usual) / Math.max(sigma, Math.sqrt(rate * (1 - rate) / batch.dies));
    boolean apart =
        sigmas > SIGMAS
            && Beta.regularizedBeta(
                    rate, (double) batch.count, (double) (batch.dies - batch.count + 1))
                < CHANCE / batch.asked;
    return apart
        ? Optional.of(new Finding(batch.batch, batch.share(), usual, sigmas))
        : Optional.empty();
  }
}
