package dev.waferscreen.internal.learn.weighted;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LeftOutMargins;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.learn.boost.WholeBins;
import dev.waferscreen.testing.ArrayBlock;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * The minima are SciPy's (L-BFGS-B), of the logistic loss plus 1.5 times the squared weights, with
 * no weight below 0 and a free intercept. A refit stops within about 0.2% of the least loss, which
 * leaves its weights some room.
 */
class RidgeTest {
  private static LogisticFit refit(Block block, int tests, LogisticFit fit) {
    return new Ridge(
            Source.of(List.of(WholeBins.binned(block, tests))), tests, 3, labels(List.of(fit)))
        .refit(List.of(fit))
        .get(0);
  }

  private static Aim labels(List<LogisticFit> fits) {
    return new Aim(fits, false, RowDraw.ALL);
  }

  private static LogisticFit start(int leftOut, double defective, double good, BinRule... rules) {
    return LogisticFit.empty(leftOut, defective, good)
        .plus(Stream.of(rules).map(rule -> new Term(rule, 0)).toList(), 0);
  }

  /** The start has one rule for each test. */
  private static void assertReaches(
      Block block, LogisticFit start, double least, double... weights) {
    int rules = start.steps().size();
    LogisticFit fit = refit(block, rules, start);
    Losses losses = new Losses(List.of(fit), labels(List.of(fit)));
    losses.add(WholeBins.binned(block, rules));
    double penalty = 1.5 * DoubleStream.of(fit.weights()).limit(rules).map(w -> w * w).sum();

    assertThat(fit.weights()).containsExactly(weights, within(0.25));
    assertThat(losses.sums.get(0).loss * Losses.UNIT + penalty)
        .isBetween(least - 1e-3, least * 1.0025);
  }

  @Test
  void findsTheMinimumForOverlappingRules() {
    assertReaches(
        WholeBins.twoSigns(new ArrayBlock(), Subset.TRAIN),
        start(BinnedBlock.TUNE, 100, 455, WholeBins.aboveOne(0), WholeBins.aboveOne(1)),
        154.3372,
        2.9458,
        1.6607,
        -2.8191);
  }

  @Test
  void findsTheMinimumWhereDefectsAreRare() {
    Block block =
        new ArrayBlock().alike(Subset.TRAIN, 0, 5, 20_000, 1).alike(Subset.TRAIN, 0, 20, 0, 2);

    assertReaches(
        block,
        start(BinnedBlock.TUNE, 25, 20_000, WholeBins.aboveOne(0)),
        132.3876,
        5.3994,
        -6.8488);
  }

  @Test
  void comesBackFromAStartThatIsFarTooHigh() {
    Block block =
        new ArrayBlock().alike(Subset.TRAIN, 0, 10, 400, 1).alike(Subset.TRAIN, 0, 40, 20, 2);
    LogisticFit start =
        start(BinnedBlock.TUNE, 50, 420, WholeBins.aboveOne(0)).with(new double[] {8, 0});

    assertReaches(block, start, 104.9800, 3.0666, -3.0133);
  }

  @Test
  void dropsARuleThatSpeaksForTheDie() {
    Block block =
        new ArrayBlock().alike(Subset.TRAIN, 0, 40, 20, 1).alike(Subset.TRAIN, 0, 10, 400, 2);

    LogisticFit fit = refit(block, 1, start(BinnedBlock.TUNE, 50, 420, WholeBins.aboveOne(0)));

    // Without a rule, the best intercept is the log odds of all dies.
    assertThat(fit.steps()).isEmpty();
    assertThat(fit.intercept()).isCloseTo(Math.log(50.0 / 420), within(1e-6));
  }

  @Test
  void scoresTheLeftOutFoldWithoutLearningFromIt() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, 0, 10, 400, 1)
            .alike(Subset.TRAIN, 0, 40, 20, 2)
            .alike(Subset.TRAIN, 1, 90, 1, 1)
            .alike(Subset.TRAIN, 1, 2, 70, 2)
            .alike(Subset.TUNE, 0, 50, 0, 1);

    LogisticFit refit = refit(block, 1, start(1, 50, 420, WholeBins.aboveOne(0)));

    assertThat(refit.weights()).containsExactly(new double[] {3.0666, -3.0133}, within(0.1));
    List<ScoreTable.Count> counts =
        LeftOutMargins.of(Source.of(List.of(WholeBins.binned(block, 1))), List.of(refit)).counts();
    assertThat(counts)
        .extracting(ScoreTable.Count::defective, ScoreTable.Count::good)
        .containsExactly(tuple(90L, 1L), tuple(2L, 70L));
    // These are the two margins less the prior, ln(50 / 420) = -2.1282.
    assertThat(counts.stream().mapToDouble(ScoreTable.Count::score).toArray())
        .containsExactly(new double[] {-0.8851, 2.1815}, within(0.1));
  }

  @Test
  void leftOutMarginsAreRoundedAndCapped() {
    LogisticFit fit =
        WholeBins.fit(BinnedBlock.TUNE, -1, List.of(WholeBins.aboveOne(0)), 100, -1.51);
    BinnedBlock block =
        WholeBins.binned(
            new ArrayBlock().alike(Subset.TUNE, 0, 1, 2, 1).alike(Subset.TUNE, 0, 3, 4, 2), 1);

    // The margins less the prior are -0.51 and 99.49. Steps are 1/32 wide and end at 32.
    assertThat(LeftOutMargins.of(Source.of(List.of(block)), List.of(fit)).counts())
        .containsExactly(new ScoreTable.Count(-0.5, 1, 2), new ScoreTable.Count(32, 3, 4));
  }

  /** There are more rules than one word has bits, and each die comes in a partition of its own. */
  @Property(seed = "1", tries = 10)
  void lossesAreTheNaiveSumsOverDies(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 70;
    List<BinRule> rules =
        Stream.generate(
                () ->
                    new BinRule(
                        random.nextInt(3),
                        random.nextInt(1, 5),
                        random.nextInt(5, 10),
                        random.nextBoolean()))
            .limit(size)
            .toList();
    double[] weights = random.doubles(size + 1, 0, 0.2).toArray();
    weights[size] = -3;
    List<LogisticFit> fits = List.of(WholeBins.fit(BinnedBlock.TUNE, 0, rules, weights));
    Losses losses = new Losses(fits, labels(fits));
    double loss = 0;
    double[] residuals = new double[size + 1];
    double[][] curvatures = new double[size + 1][size + 1];
    for (int die = 0; die < 20; die++) {
      double[] values = random.ints(3, 0, 9).mapToDouble(v -> v == 0 ? NaN : v).toArray();
      int label = random.nextInt(2);
      Losses partition = new Losses(fits, labels(fits));
      partition.add(WholeBins.binned(new ArrayBlock().die(Subset.TRAIN, label, values), 3));
      losses.merge(partition);
      int[] active =
          IntStream.rangeClosed(0, size)
              .filter(i -> i == size || holds(rules.get(i), values))
              .toArray();
      double p = 1 / (1 + Math.exp(-IntStream.of(active).mapToDouble(i -> weights[i]).sum()));
      loss -= Math.log(label == DEFECTIVE ? p : 1 - p);
      for (int i : active) {
        residuals[i] += label - p;
        for (int j : active) {
          curvatures[i][j] += p * (1 - p);
        }
      }
    }

    Losses.Sums sums = losses.sums.get(0);
    assertThat(sums.loss * Losses.UNIT).isCloseTo(loss, within(1e-6));
    assertThat(real(sums.residuals)).containsExactly(residuals, within(1e-6));
    for (int i = 0; i <= size; i++) {
      assertThat(real(sums.curvatures[i]))
          .containsExactly(Arrays.copyOf(curvatures[i], i + 1), within(1e-6));
    }
  }

  private static boolean holds(BinRule rule, double[] values) {
    double value = values[rule.test()];
    return rule.inside()
        ? value >= rule.from() && value < rule.to()
        : value < rule.from() || value >= rule.to();
  }

  private static double[] real(long[] units) {
    return LongStream.of(units).mapToDouble(sum -> sum * Losses.UNIT).toArray();
  }
}
