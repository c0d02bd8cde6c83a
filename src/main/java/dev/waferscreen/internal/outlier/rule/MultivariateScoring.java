package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.rule.MultivariateRule.Fit;
import dev.waferscreen.internal.stats.Distribution;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Runs a {@link MultivariateRule} on a group. It is fitted to a sample of the passing dies, and a
 * die gets its highest score from any set of tests.
 */
final class MultivariateScoring {
  // The sample has about this many values, but at least this many dies.
  private static final int SAMPLE_VALUES = 1_000_000;
  private static final int SAMPLE_DIES = 1000;

  private MultivariateScoring() {}

  /** Takes the values in sigmas by test, in the order in which tests form sets. */
  static void addTo(
      ScoredGroup group, Rule rule, Map<Integer, double[]> sigmas, OutlierSettings settings) {
    MultivariateRule scoring = (MultivariateRule) rule.scoring();
    List<Integer> tests = List.copyOf(sigmas.keySet());
    int size = Math.max(SAMPLE_DIES, SAMPLE_VALUES / tests.size());
    int[] drawn = group.dies().measured().stream().limit(size).toArray();
    List<double[]> values = sigmas.values().stream().map(v -> scoring.transform(v, drawn)).toList();
    double[][] sample = new double[tests.size()][];
    Arrays.setAll(sample, test -> DoubleArrays.at(values.get(test), drawn));
    List<Fit> fits = scoring.fit(sample, settings).toList();
    double[] highest = new double[group.dies().passing()];
    int[] leading = new int[highest.length];
    Arrays.fill(highest, Double.NaN);
    for (Fit fit : fits) {
      MultivariateRule.Scored scored = fit.score(values::get, highest.length);
      for (int die = 0; die < highest.length; die++) {
        if (!(scored.scores()[die] <= highest[die]) && !Double.isNaN(scored.scores()[die])) {
          highest[die] = scored.scores()[die];
          leading[die] = tests.get(scored.leading()[die]);
        }
      }
    }
    double[] squares = DoubleStream.of(highest).map(MultivariateScoring::squared).toArray();
    Distribution own = Distribution.of(Sorting.finite(squares), 0).orElse(null);
    if (own != null) {
      for (RuleScores scores : group.scales()) {
        DoubleUnaryOperator score =
            scores.isFixed() ? MultivariateScoring::positive : rarity(own, fits);
        double[] scaled = DoubleStream.of(highest).map(score).toArray();
        scores.add(rule, scaled, die -> leading[die], highest);
      }
    }
  }

  /** Judges a score by the upper tail of all scores, but never as rarer than it is on noise. */
  private static DoubleUnaryOperator rarity(Distribution squares, List<Fit> fits) {
    double usual = squares.modes().get(0).median();
    DoubleUnaryOperator onNoise = fits.get(0).chanceOnNoise();
    return sigmas -> {
      double score = Math.copySign(squares.surprisal(squared(sigmas)), squared(sigmas) - usual);
      if (!(score > 0)) {
        return score;
      }
      // The chance in any of n sets is 1 - (1 - p)^n.
      double logOfNone = fits.size() * StrictMath.log1p(-onNoise.applyAsDouble(sigmas));
      return Math.min(score, Rarity.score(-StrictMath.expm1(logOfNone)));
    };
  }

  /** A {@link Distribution} has exponential tails, which fit the square of a normal deviation. */
  private static double squared(double sigmas) {
    return sigmas * Math.abs(sigmas);
  }

  /** A small distance is negative in sigmas. This maps all under 1 to (0, 1), in their order. */
  private static double positive(double sigmas) {
    return sigmas < 1 ? 1 / (2 - sigmas) : sigmas;
  }
}
