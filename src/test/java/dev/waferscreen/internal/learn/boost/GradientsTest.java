package dev.waferscreen.internal.learn.boost;

import static dev.waferscreen.internal.die.Label.GOOD;
import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A die has the residual label - p and the curvature p(1 - p). All sums are worked by hand. */
class GradientsTest {
  /** Gives p = 3/4 above the value 1, and otherwise p = 1/2. */
  private static LogisticFit fit(int leftOut) {
    return WholeBins.fit(leftOut, 0, List.of(WholeBins.aboveOne(0)), Math.log(3), 0);
  }

  private static long[][][][] gradients(Block block, LogisticFit... fits) {
    return Gradients.of(
        WholeBins.source(block),
        WholeBins.tests(block).columns(),
        Stream.of(fits).map(fit -> new Gradients.Query(fit, new int[] {0, 1})).toList(),
        Subsample.ALL);
  }

  /** The residual and the curvature of one bin. */
  private static double[] sums(long[][][][] gradients, int fit, int test, int bin) {
    return LongStream.of(gradients[fit][0][test])
        .skip(2L * bin)
        .limit(2)
        .mapToDouble(sum -> sum * Gradients.UNIT)
        .toArray();
  }

  @Test
  void sumsResidualsAndCurvaturesByTestAndBin() {
    long[][][][] gradients =
        gradients(
            new ArrayBlock()
                .alike(Subset.TRAIN, defective(1), good(4), 1, 8)
                .alike(Subset.TRAIN, defective(7), good(1), 2, 8)
                .alike(Subset.TRAIN, defective(2), good(0), NaN, 3),
            fit(BinnedBlock.TUNE));

    assertThat(sums(gradients, 0, 0, 0)).containsExactly(1, 0.5);
    assertThat(sums(gradients, 0, 0, 1)).containsExactly(-1.5, 1.25);
    assertThat(sums(gradients, 0, 0, 2)).containsExactly(1, 1.5);
    assertThat(sums(gradients, 0, 1, 1)).containsExactly(0, 0);
    assertThat(sums(gradients, 0, 1, 3)).containsExactly(1, 0.5);
    assertThat(sums(gradients, 0, 1, 8)).containsExactly(-0.5, 2.75);
  }

  @Test
  void aFitLearnsOnlyFromTrainingDiesOutsideItsFold() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(2), good(0), 1, 1)
            .inFold(1)
            .alike(Subset.TRAIN, defective(0), good(8), 1, 1)
            .alike(Subset.TUNE, defective(32), good(0), 1, 1)
            .alike(Subset.HOLDOUT, defective(64), good(0), 1, 1);

    long[][][][] gradients = gradients(block, fit(BinnedBlock.TUNE), fit(0), fit(1));

    assertThat(sums(gradients, 0, 0, 1)).containsExactly(-3, 2.5);
    assertThat(sums(gradients, 1, 0, 1)).containsExactly(-4, 2);
    assertThat(sums(gradients, 2, 0, 1)).containsExactly(1, 0.5);
  }

  @Test
  void manyDiesInOneBinDoNotOverflow() {
    // Either sum is too large for 32 bits.
    long[][][][] gradients =
        gradients(
            new ArrayBlock().alike(Subset.TRAIN, defective(4), good(40_000), 1, 1),
            fit(BinnedBlock.TUNE));

    assertThat(sums(gradients, 0, 0, 1)).containsExactly(-19_998, 10_001);
  }

  @Test
  void aThinnedDrawStandsForAllGoodDies() {
    Random random = new Random(1);
    ArrayBlock dies = new ArrayBlock().alike(Subset.TRAIN, defective(50), good(0), 1, 1);
    IntStream.range(0, 64_000)
        .forEach(die -> dies.alike(Subset.TRAIN, Folds.with(random.nextLong(), 0), 0, 1, 1, 1));
    LogisticFit sure = WholeBins.fit(BinnedBlock.TUNE, 0, List.of(), -Math.log(99));
    Subsample draw = new Subsample(1, 1, true, 0);

    long[][][][] thinned =
        Gradients.of(
            WholeBins.source(dies),
            WholeBins.tests(dies).columns(),
            List.of(new Gradients.Query(sure, new int[] {0})),
            draw);

    // At p = 1/100, one good die in 32 is drawn, so the sums are right to about 2%.
    assertThat(draw.of(WholeBins.binned(dies, 2), sure).dies()).hasSizeBetween(1900, 2200);
    assertThat(sums(thinned, 0, 0, 1))
        .containsExactly(new double[] {49.5 - 640, 634.1}, within(40.0));
  }

  @Test
  void aCertainDieStillMarksItsBinAsFilled() {
    LogisticFit certain = WholeBins.fit(BinnedBlock.TUNE, 0, List.of(), -50);

    assertThat(sums(gradients(new ArrayBlock().die(Subset.TRAIN, GOOD, 1, 1), certain), 0, 0, 1))
        .containsExactly(0, Gradients.UNIT);
  }
}
