package dev.waferscreen.internal.outlier;

import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.ScoreCounter;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.fit.PartAverage;
import dev.waferscreen.internal.outlier.fit.Sites;
import dev.waferscreen.internal.score.ScoreAggregation;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Dynamic part average testing at 6 sigmas, on the dies that a model is judged on. */
public final class PatBaseline {
  /** The lowest score beyond 6 robust sigmas. */
  static final double CUTOFF = 6.01;

  /** Scores are rounded up to this many steps a sigma, and capped, so that there are few. */
  private static final int STEPS = 100;

  private static final int CAP = 100;

  private PatBaseline() {}

  /**
   * What PAT does to the dies in some parts, and to no others. Its limits come from the passing
   * dies of each whole wafer.
   */
  public static Evaluation of(DieTable split, Set<Subset> parts, TunedOn tunedOn) {
    PassInput<Map<String, long[]>> counts =
        Wafers.each(split.reading(split.tests().unscaled()), parts, wafer -> count(wafer, parts));
    return new ScoreAggregation(counts).evaluate(Map.of(), CUTOFF, tunedOn);
  }

  private static Map<String, long[]> count(WholeWafer wafer, Set<Subset> parts) {
    double[] scores = scores(wafer);
    int[] judged = wafer.dies(die -> parts.contains(wafer.subset(die)));
    ScoreCounter counter = new ScoreCounter();
    counter.add(wafer.only(judged), IntStream.of(judged).mapToDouble(die -> scores[die]).toArray());
    return counter.packed();
  }

  /**
   * Each die's largest deviation, failed ones too. The tester's limits play no part, as they would
   * give the verdict away.
   */
  static double[] scores(WholeWafer wafer) {
    double[] site = wafer.attribute(LocatedBlock.Attribute.SITE);
    Sites sites = Sites.of(wafer.passing(), die -> (int) site[die]);
    double[] scores = new double[wafer.size()];
    for (int test = 0; test < wafer.tests(); test++) {
      double[] values = wafer.values(test);
      PartAverage average = PartAverage.of(InstrumentCodes.in(values).masked(values), sites);
      for (int die = 0; die < scores.length; die++) {
        double sigmas = average.at((int) site[die]).sigmas(values[die]);
        if (sigmas > scores[die]) {
          scores[die] = sigmas;
        }
      }
    }
    Arrays.setAll(scores, die -> Math.ceil(Math.min(scores[die], CAP) * STEPS) / STEPS);
    return scores;
  }
}
