package dev.waferscreen.internal.learn.weighted;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.learn.boost.WholeBins;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The minima are SciPy's (L-BFGS-B), of the logistic loss plus 1.5 times the squared weights, with
 * no weight below 0 and a free intercept. A refit stops within about 0.2% of the least loss, which
 * leaves its weights some room.
 */
class RidgeTest {
  private static LogisticFit refit(Block block, int tests, LogisticFit fit) {
    return new Ridge(
            PassData.of(List.of(WholeBins.binned(block, tests))), tests, 3, labels(List.of(fit)))
        .refit(List.of(fit))
        .get(0);
  }

  private static Targets labels(List<LogisticFit> fits) {
    return new Targets(fits, false, Subsample.ALL);
  }

  private static LogisticFit start(
      int leftOut, double defective, double good, BinCondition... conditions) {
    return LogisticFit.empty(leftOut, defective, good)
        .plus(Stream.of(conditions).map(condition -> new Term(condition, 0)).toList(), 0);
  }

  /** The start has one term for each test. The last of the weights is the intercept. */
  private static void assertReaches(
      Block block, LogisticFit start, double least, double... weights) {
    int conditions = start.terms().size();
    LogisticFit fit = refit(block, conditions, start);
    PassData<BinnedBlock> dies = PassData.of(List.of(WholeBins.binned(block, conditions)));
    long loss = LogisticLoss.of(dies, List.of(fit), labels(List.of(fit))).get(0).loss;
    double penalty = 1.5 * DoubleStream.of(fit.weights()).limit(conditions).map(w -> w * w).sum();

    assertThat(fit.weights()).containsExactly(weights, within(0.25));
    assertThat(loss * LogisticLoss.UNIT + penalty).isBetween(least - 1e-3, least * 1.0025);
  }

  @Test
  void findsTheMinimumForOverlappingTerms() {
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
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(5), good(20_000), 1)
            .alike(Subset.TRAIN, defective(20), good(0), 2);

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
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(10), good(400), 1)
            .alike(Subset.TRAIN, defective(40), good(20), 2);
    LogisticFit start =
        start(BinnedBlock.TUNE, 50, 420, WholeBins.aboveOne(0)).with(new double[] {8, 0});

    assertReaches(block, start, 104.9800, 3.0666, -3.0133);
  }

  @Test
  void dropsATermThatWouldNeedANegativeWeight() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(40), good(20), 1)
            .alike(Subset.TRAIN, defective(10), good(400), 2);

    LogisticFit fit = refit(block, 1, start(BinnedBlock.TUNE, 50, 420, WholeBins.aboveOne(0)));

    // Without a term, the best intercept is the log odds of all dies.
    assertThat(fit.terms()).isEmpty();
    assertThat(fit.intercept()).isCloseTo(Math.log(50.0 / 420), within(1e-6));
  }

  @Test
  void scoresTheLeftOutFoldWithoutLearningFromIt() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(10), good(400), 1)
            .alike(Subset.TRAIN, defective(40), good(20), 2)
            .inFold(1)
            .alike(Subset.TRAIN, defective(90), good(1), 1)
            .alike(Subset.TRAIN, defective(2), good(70), 2)
            .alike(Subset.TUNE, defective(50), good(0), 1);

    LogisticFit refit = refit(block, 1, start(1, 50, 420, WholeBins.aboveOne(0)));

    assertThat(refit.weights()).containsExactly(new double[] {3.0666, -3.0133}, within(0.1));
    List<ScoreTable.Count> counts =
        OutOfFoldMargins.of(PassData.of(List.of(WholeBins.binned(block, 1))), List.of(refit))
            .counts();
    assertThat(counts)
        .extracting(ScoreTable.Count::defective, ScoreTable.Count::good)
        .containsExactly(tuple(90L, 1L), tuple(2L, 70L));
    // These are the two margins less the prior, ln(50 / 420) = -2.1282.
    assertThat(counts.stream().mapToDouble(ScoreTable.Count::score).toArray())
        .containsExactly(new double[] {-0.8851, 2.1815}, within(0.1));
  }
}
