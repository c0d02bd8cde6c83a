package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.stats.Neighbourhood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;

/**
 * The rules that read where other dies failed at the tester. They also judge a passing die that has
 * no measurement.
 */
public final class FailRules {
  /** A place is stacked only where so many wafers have a verdict. */
  public static final int FEWEST_WAFERS = 3;

  /** No budget's floor is as low, so a score that stays under it flags nothing. */
  private static final double HARMLESS = 3;

  private final ScreenedGroup group;
  private final OutlierSettings settings;

  /** By wafer, the passing dies that these rules judge. */
  private final int[][] judged;

  private final List<Scores> scales;

  private FailRules(ScreenedGroup group, OutlierSettings settings) {
    this.group = group;
    this.settings = settings;
    scales = group.scales().stream().map(Scores::copy).toList();
    // Its place alone must not clear a die whose measurements nothing could judge.
    BitSet unjudged = new BitSet();
    if (settings.rules().contains(Rule.PAT)) {
      unjudged.or(group.dies().measured());
      unjudged.andNot(group.screened());
    }
    judged =
        Stream.of(group.dies().byWafer())
            .map(dies -> IntStream.of(dies).filter(die -> !unjudged.get(die)).toArray())
            .toArray(int[][]::new);
  }

  /**
   * Adds their scores, from the fails of each wafer by its key, and from those of the whole lot.
   */
  public static ScreenedGroup screen(
      ScreenedGroup group, Map<String, FailMap> wafers, FailMap lot, OutlierSettings settings) {
    FailRules rules = new FailRules(group, settings);
    if (settings.rules().contains(Rule.GDBN)) {
      rules.addNeighbourhoods(wafers);
    }
    if (settings.rules().contains(Rule.STACK)) {
      rules.addStack(lot);
    }
    return new ScreenedGroup(group.dies(), group.profiles(), rules.scales);
  }

  private void addNeighbourhoods(Map<String, FailMap> wafers) {
    // Farther neighbours weigh less, so the 24 of the larger square vary as 15 equal ones would.
    int neighbours = settings.window() == 3 ? 8 : 15;
    double[] shares = none();
    double[] scores = none();
    for (int wafer = 0; wafer < judged.length; wafer++) {
      FailMap own = wafers.get(group.dies().wafers().get(wafer));
      if (own != null) {
        Map<FailMap.Place, Double> around = neighbours(own);
        Map<Double, Double> known = new HashMap<>();
        double failing = own.failing();
        for (int die : judged[wafer]) {
          shares[die] = around.getOrDefault(place(die), Double.NaN);
          scores[die] =
              known.computeIfAbsent(
                  shares[die], share -> score(share, share * neighbours, neighbours, failing));
        }
      }
    }
    add(Rule.GDBN, shares, scores);
  }

  private void addStack(FailMap lot) {
    double[] shares = none();
    double[] scores = none();
    double failing = lot.failing();
    Map<List<Integer>, Double> known = new HashMap<>();
    for (int die : Stream.of(judged).flatMapToInt(IntStream::of).toArray()) {
      int[] count = lot.counts().get(place(die));
      if (count != null && count[0] >= FEWEST_WAFERS) {
        double share = (double) count[1] / count[0];
        shares[die] = share;
        scores[die] =
            known.computeIfAbsent(
                List.of(count[0], count[1]),
                unused -> score(share, count[1], count[0] - 1, failing));
      }
    }
    add(Rule.STACK, shares, scores);
  }

  /** By the chance that at least so many of some dies fail, if each does so on its own. */
  private double score(double share, double fails, int dies, double failing) {
    if (!(fails > 0)) {
      return share;
    }
    double score =
        Rarity.score(Beta.regularizedBeta(failing, fails, Math.max(1, dies - fails + 1)));
    return share + 1e-9 >= settings.badShare()
        ? score
        : -HARMLESS * StrictMath.expm1(-score / HARMLESS);
  }

  private void add(Rule rule, double[] shares, double[] rarities) {
    for (Scores scores : scales) {
      scores.add(rule, scores.isFixed() ? shares : rarities, die -> Claim.NO_TEST, shares);
    }
  }

  /** One pass over the tester's own fails, so that ink never spreads. */
  private Map<FailMap.Place, Double> neighbours(FailMap own) {
    List<FailMap.Place> places = List.copyOf(own.counts().keySet());
    double[] shares =
        new Neighbourhood(
                places.stream().mapToDouble(FailMap.Place::x).toArray(),
                places.stream().mapToDouble(FailMap.Place::y).toArray())
            .shares(
                own.counts().values().stream().mapToDouble(count -> count[1]).toArray(),
                settings.window() / 2);
    Map<FailMap.Place, Double> around = new HashMap<>();
    IntStream.range(0, shares.length).forEach(i -> around.put(places.get(i), shares[i]));
    return around;
  }

  private FailMap.Place place(int die) {
    return FailMap.Place.of(group.dies().x()[die], group.dies().y()[die]);
  }

  private double[] none() {
    double[] none = new double[group.dies().passing()];
    Arrays.fill(none, Double.NaN);
    return none;
  }
}
