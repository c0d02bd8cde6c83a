package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.Spread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules that read many tests at once, fitted to a sample of a group's passing dies. Where there
 * are too many tests for one fit, neighbouring ones form sets, and a die has its highest score.
 */
final class Multivariate {
  /**
   * The share of the dies that must have a test for the distance, and for invariant coordinates.
   */
  private static final double COMMON = 0.5;

  private static final double COMPLETE = 0.98;

  /** The sample has about so many values, but at least so many dies. */
  private static final int SAMPLE_VALUES = 1_000_000;

  private static final int SAMPLE_DIES = 1000;

  private static final double WALL = 0.25;

  private final OutlierSettings settings;
  private final GroupDies dies;
  private final List<Integer> tests = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();

  Multivariate(OutlierSettings settings, GroupDies dies) {
    this.settings = settings;
    this.dies = dies;
  }

  /** Takes a test's values in sigmas. */
  void add(int test, double[] sigmas) {
    tests.add(test);
    columns.add(sigmas);
  }

  void score(List<Scores> scales) {
    int[] drawn =
        dies.measured().stream()
            .limit(Math.max(SAMPLE_DIES, SAMPLE_VALUES / Math.max(1, tests.size())))
            .toArray();
    if (settings.rules().contains(Rule.DISTANCE)) {
      List<double[]> even = columns.stream().map(column -> unskewed(column, drawn)).toList();
      double[][] sample = sample(even, drawn);
      List<ManyTests> fits =
          cut(sample, COMMON, DistanceRule.MOST_TESTS)
              .<ManyTests>map(set -> DistanceRule.of(sample, set))
              .toList();
      add(Rule.DISTANCE, fits, even, scales);
    }
    if (settings.rules().contains(Rule.ICS)) {
      double[][] sample = sample(columns, drawn);
      int most =
          Math.max(
              2,
              Math.min(
                  InvariantCoordinates.MOST_TESTS,
                  drawn.length / InvariantCoordinates.DIES_PER_TEST));
      List<ManyTests> fits =
          cut(sample, COMPLETE, most)
              .<ManyTests>flatMap(
                  set -> InvariantCoordinates.of(sample, set, settings.components()).stream())
              .toList();
      add(Rule.ICS, fits, columns, scales);
    }
  }

  private static double[][] sample(List<double[]> columns, int[] drawn) {
    return columns.stream().map(column -> RealArrays.at(column, drawn)).toArray(double[][]::new);
  }

  /**
   * A clearly skewed test, such as a leakage, on the logarithmic scale that makes it symmetric. Its
   * long tail would otherwise hide a broken relation among the other tests.
   */
  private static double[] unskewed(double[] sigmas, int[] drawn) {
    double[] sorted = Sorting.finite(sigmas, drawn);
    if (sorted.length < Spread.FEWEST) {
      return sigmas;
    }
    double skew = StrictMath.log(Sorting.quantile(sorted, 0.95) / -Sorting.quantile(sorted, 0.05));
    double clear = Math.abs(skew) - 0.1 - 4 / Math.sqrt(sorted.length);
    if (!(clear > 0 && Double.isFinite(clear))) {
      return sigmas;
    }
    // This is the sigma of a lognormal test's logarithm, as the 95th percentile is 1.645 sigmas up.
    double bend = Math.copySign(clear, skew) / 1.645;
    double[] even = new double[sigmas.length];
    for (int die = 0; die < even.length; die++) {
      // Near the wall of the short side it goes on as a straight line.
      double ratio = 1 + bend * sigmas[die];
      even[die] = (StrictMath.log(Math.max(WALL, ratio)) + Math.min(0, ratio - WALL) / WALL) / bend;
    }
    return even;
  }

  /** Even sets of the tests that enough dies have. A single test is left to PAT. */
  private static Stream<int[]> cut(double[][] sample, double least, int most) {
    int[] tests =
        IntStream.range(0, sample.length)
            .filter(test -> RealArrays.countFinite(sample[test]) >= least * sample[test].length)
            .toArray();
    int sets = tests.length < 2 ? 0 : (tests.length + most - 1) / most;
    return IntStream.range(0, sets)
        .mapToObj(
            set ->
                Arrays.copyOfRange(
                    tests, set * tests.length / sets, (set + 1) * tests.length / sets));
  }

  private void add(Rule rule, List<ManyTests> fits, List<double[]> values, List<Scores> scales) {
    double[] highest = new double[dies.passing()];
    int[] leading = new int[dies.passing()];
    Arrays.fill(highest, Double.NaN);
    for (ManyTests fit : fits) {
      ManyTests.Scored scored = fit.score(values::get, highest.length);
      for (int die = 0; die < highest.length; die++) {
        if (!(scored.scores()[die] <= highest[die]) && !Double.isNaN(scored.scores()[die])) {
          highest[die] = scored.scores()[die];
          leading[die] = tests.get(scored.leading()[die]);
        }
      }
    }
    Distribution own =
        Distribution.of(
                Sorting.finite(DoubleStream.of(highest).map(Multivariate::squared).toArray()), 0)
            .orElse(null);
    for (int scale = 0; own != null && scale < scales.size(); scale++) {
      Scores scores = scales.get(scale);
      DoubleUnaryOperator score = scores.isFixed() ? Multivariate::positive : rarity(own, fits);
      scores.add(rule, DoubleStream.of(highest).map(score).toArray(), die -> leading[die], highest);
    }
  }

  /** By the scores' own upper tail, and no rarer than noise alone would make a die. */
  private static DoubleUnaryOperator rarity(Distribution scores, List<ManyTests> fits) {
    double usual = scores.modes().get(0).median();
    DoubleUnaryOperator onNoise = fits.get(0).chanceOnNoise();
    return score -> {
      double depth = Math.copySign(scores.depth(squared(score)), squared(score) - usual);
      return depth > 0
          ? Math.min(
              depth,
              Rarity.score(
                  -StrictMath.expm1(fits.size() * StrictMath.log1p(-onNoise.applyAsDouble(score)))))
          : depth;
    };
  }

  /** It is the square of a normal deviation whose tail is exponential. */
  private static double squared(double sigmas) {
    return sigmas * Math.abs(sigmas);
  }

  /** A distance below the usual is negative in sigmas. It keeps its order, between 0 and 1. */
  private static double positive(double sigmas) {
    return sigmas < 1 ? 1 / (2 - sigmas) : sigmas;
  }
}
