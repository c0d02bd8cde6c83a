package dev.waferscreen.internal.outlier;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreCounter;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.fit.PartAverage;
import dev.waferscreen.internal.score.ScoreAggregation;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;

/** The baseline that a model is compared with: dynamic part average testing at 6 sigmas. */
public final class PatBaseline {
  /** The lowest score beyond 6 robust sigmas. */
  private static final double CUTOFF = 6.01;

  /** Scores are rounded up to 1 / 100 sigma and capped, so that few distinct ones are counted. */
  private static final int PER_SIGMA = 100;

  private static final int CAP = 100;

  private PatBaseline() {}

  /** Evaluates PAT on some subsets. Its limits come from all passing dies of each wafer. */
  public static Evaluation of(DieTable split, Set<Subset> subsets, TunedOn tunedOn) {
    PassInput<Map<String, long[]>> counts =
        Wafers.each(
            split.withTests(split.tests().unscaled()), subsets, wafer -> count(wafer, subsets));
    return new ScoreAggregation(counts).evaluate(Map.of(), CUTOFF, tunedOn);
  }

  private static Map<String, long[]> count(WholeWafer wafer, Set<Subset> subsets) {
    double[] scores = scores(wafer);
    int[] judged = wafer.dies(die -> subsets.contains(wafer.subset(die)));
    ScoreCounter counter = new ScoreCounter();
    counter.add(wafer.only(judged), DoubleArrays.at(scores, judged));
    return counter.packed();
  }

  /**
   * Each die's largest deviation in sigmas, for failed dies too. The tester's limits are not used,
   * as they would give the verdict away.
   */
  static double[] scores(WholeWafer wafer) {
    double[] site = wafer.attribute(LocatedBlock.Attribute.SITE);
    int[] passing = wafer.passing();
    Map<Integer, int[]> sites = PartAverage.sites(passing, die -> (int) site[die]);
    double[] scores = new double[wafer.size()];
    for (int test = 0; test < wafer.tests(); test++) {
      double[] values = wafer.values(test);
      PartAverage average =
          PartAverage.of(InstrumentCodes.in(values).masked(values), passing, sites);
      for (int die = 0; die < scores.length; die++) {
        double sigmas = average.at((int) site[die]).sigmas(values[die]);
        if (sigmas > scores[die]) {
          scores[die] = sigmas;
        }
      }
    }
    Arrays.setAll(scores, die -> Math.ceil(Math.min(scores[die], CAP) * PER_SIGMA) / PER_SIGMA);
    return scores;
  }
}
