package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.FailRule.Rating;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntFunction;

/** Runs the {@link FailRule}s on a group. They also judge a passing die without measurements. */
public final class FailScoring {
  private FailScoring() {}

  /**
   * Adds their scores to those that the group has from its measurements. It takes the map of each
   * wafer that has verdicts, and the stack of all wafers of the lot.
   */
  public static void addTo(
      ScoredGroup group, Map<String, FailMap> wafers, FailMap lot, OutlierSettings settings) {
    GroupDies dies = group.dies();
    // Its place alone must not clear a die whose measurements nothing could judge.
    BitSet unjudged = new BitSet();
    if (settings.rules().contains(Rule.PAT)) {
      unjudged.or(dies.measured());
      unjudged.andNot(group.screened());
    }
    int[][] byWafer = dies.byWafer();
    for (Rule rule : settings.rules()) {
      if (!(rule.scoring() instanceof FailRule scoring)) {
        continue;
      }
      Rating[] ratings = new Rating[dies.passing()];
      Arrays.fill(ratings, Rating.NONE);
      for (int wafer = 0; wafer < byWafer.length; wafer++) {
        FailMap map = scoring.readsWholeLot() ? lot : wafers.get(dies.wafers().get(wafer));
        if (map != null) {
          IntFunction<Rating> rate = scoring.rate(map, settings);
          for (int die : byWafer[wafer]) {
            int index = map.indexOf(dies.x()[die], dies.y()[die]);
            ratings[die] = index < 0 || unjudged.get(die) ? Rating.NONE : rate.apply(index);
          }
        }
      }
      group.scales().forEach(scores -> scores.add(rule, ratings));
    }
  }
}
