package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.stats.Neighbourhood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.jspecify.annotations.Nullable;

/**
 * The rules that read where other dies failed at the tester. They also judge a passing die that has
 * no measurement.
 */
public final class FailRules {
  /** A place is stacked only where so many wafers have a verdict. */
  public static final int FEWEST_WAFERS = 3;

  /** No budget's floor is as low, so a score that stays under it flags nothing. */
  private static final double HARMLESS = 3;

  /**
   * What a rule makes of one passing die.
   *
   * @param share of fails around or under it, which a fixed limit judges
   * @param score how rare that is, which a budget judges
   * @param seen the figure that its reason gives under a budget
   */
  record Rating(double share, double score, double seen) {
    static final Rating NONE = new Rating(Double.NaN, Double.NaN, Double.NaN);
  }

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
      rules.add(Rule.GDBN, wafers::get, rules::neighbourhoods);
    }
    if (settings.rules().contains(Rule.STACK)) {
      IntFunction<Rating> stacked = rules.stack(lot);
      rules.add(Rule.STACK, wafer -> lot, unused -> stacked);
    }
    if (settings.rules().contains(Rule.CLUSTER)) {
      rules.add(Rule.CLUSTER, wafers::get, ClusterRule::on);
    }
    return new ScreenedGroup(group.dies(), group.profiles(), rules.scales);
  }

  /** Rates each die by its place on the map that a rule reads for its wafer. */
  private void add(
      Rule rule,
      Function<String, @Nullable FailMap> maps,
      Function<FailMap, IntFunction<Rating>> rate) {
    Rating[] ratings = new Rating[group.dies().passing()];
    Arrays.fill(ratings, Rating.NONE);
    for (int wafer = 0; wafer < judged.length; wafer++) {
      FailMap map = maps.apply(group.dies().wafers().get(wafer));
      if (map != null) {
        IntFunction<Rating> byPlace = rate.apply(map);
        for (int die : judged[wafer]) {
          int place = map.indexOf(group.dies().x()[die], group.dies().y()[die]);
          ratings[die] = place < 0 ? Rating.NONE : byPlace.apply(place);
        }
      }
    }
    double[] shares = Stream.of(ratings).mapToDouble(Rating::share).toArray();
    double[] scores = Stream.of(ratings).mapToDouble(Rating::score).toArray();
    double[] seen = Stream.of(ratings).mapToDouble(Rating::seen).toArray();
    for (Scores scale : scales) {
      boolean fixed = scale.isFixed();
      scale.add(rule, fixed ? shares : scores, die -> Claim.NO_TEST, fixed ? shares : seen);
    }
  }

  private IntFunction<Rating> neighbourhoods(FailMap wafer) {
    // Farther neighbours weigh less, so the 24 of the larger square vary as 15 equal ones would.
    int neighbours = settings.window() == 3 ? 8 : 15;
    // One pass over the tester's own fails, so that ink never spreads.
    double[] fails = IntStream.of(wafer.fails()).asDoubleStream().toArray();
    double[] shares = new Neighbourhood(wafer.x(), wafer.y()).shares(fails, settings.window() / 2);
    double failing = wafer.failing();
    Map<Double, Rating> known = new HashMap<>();
    return place ->
        known.computeIfAbsent(
            shares[place], share -> rating(share, share * neighbours, neighbours, failing));
  }

  private IntFunction<Rating> stack(FailMap lot) {
    double failing = lot.failing();
    Map<List<Integer>, Rating> known = new HashMap<>();
    return place -> {
      int wafers = lot.wafers()[place];
      int fails = lot.fails()[place];
      return wafers < FEWEST_WAFERS
          ? Rating.NONE
          : known.computeIfAbsent(
              List.of(wafers, fails),
              unused -> rating((double) fails / wafers, fails, wafers - 1, failing));
    };
  }

  /** By the chance that at least so many of some dies fail, if each does so on its own. */
  private Rating rating(double share, double fails, int dies, double failing) {
    if (!(fails > 0)) {
      return new Rating(share, share, share);
    }
    double score =
        Rarity.score(Beta.regularizedBeta(failing, fails, Math.max(1, dies - fails + 1)));
    boolean bad = share + 1e-9 >= settings.badShare();
    return new Rating(share, bad ? score : -HARMLESS * StrictMath.expm1(-score / HARMLESS), share);
  }
}
