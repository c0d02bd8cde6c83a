package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.WholeBins;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * Gains are worked by hand as r * r / (c * (1 - c / C) + 2), where r and c are the residual and the
 * curvature of the active dies, and C is the curvature of all dies.
 */
class IntervalSearchTest {
  private static final int TEST = 3;

  /** Bins from 1 up with these residuals, each with a curvature of 10. */
  private static long[] even(double... residuals) {
    long[] histogram = new long[2 * WholeBins.END];
    for (int i = 0; i < residuals.length; i++) {
      put(histogram, i + 1, residuals[i], 10);
    }
    return histogram;
  }

  private static void put(long[] histogram, int bin, double residual, double curvature) {
    histogram[2 * bin] = Math.round(residual / Gradients.UNIT);
    histogram[2 * bin + 1] = Math.round(curvature / Gradients.UNIT);
  }

  private static Optional<IntervalSearch.Candidate> best(long[] histogram, BinCondition... taken) {
    return IntervalSearch.best(TEST, WholeBins.EDGES, histogram, List.of(taken));
  }

  private static void assertFound(
      Optional<IntervalSearch.Candidate> found, BinCondition condition, double gain) {
    assertThat(found.map(IntervalSearch.Candidate::condition)).contains(condition);
    assertThat(found.orElseThrow().gain()).isCloseTo(gain, within(1e-9));
  }

  @Test
  void findsEitherTail() {
    assertFound(
        best(even(-2, -2, -2, -2, -2, -2, 6, 6)), new BinCondition(TEST, 7, 9, true), 144.0 / 17);
    assertFound(
        best(even(6, 6, -2, -2, -2, -2, -2, -2)), new BinCondition(TEST, 1, 3, true), 144.0 / 17);
  }

  @Test
  void aStrongTwoSidedIntervalLosesFifteenOfItsGain() {
    assertFound(
        best(even(-20, -20, 60, 60, -20, -20, -20, -20)),
        new BinCondition(TEST, 3, 5, true),
        14_400.0 / 17 - 15);
  }

  @Test
  void findsBothTailsAsTheOutsideOfAnInterval() {
    assertFound(
        best(even(60, -20, -20, -20, -20, -20, -20, 60)),
        new BinCondition(TEST, 2, 8, false),
        14_400.0 / 17 - 15);
  }

  @Test
  void aWeakTwoSidedIntervalLosesToATail() {
    // Bins 3 and 4 gain 8.5, of which an eighth counts.
    assertFound(
        best(even(-2, -2, 6, 6, -2, -2, -2, -2)), new BinCondition(TEST, 1, 5, true), 64.0 / 22);
  }

  @Test
  void aWeakIntervalCountsByAnEighthAndASpikeByHalf() {
    // The value 2 is a spike in bin 2.
    BinEdges spiked = new BinEdges(new double[] {1, 3}, new double[] {2, 2});
    long[] histogram = even();
    put(histogram, 1, -3, 49);
    put(histogram, 2, 6, 2);
    put(histogram, 3, -3, 49);
    double gain = 36 / (2 * 0.98 + 2);

    assertFound(best(histogram), new BinCondition(TEST, 2, 3, true), gain / 8);
    assertThat(IntervalSearch.best(TEST, spiked, histogram, List.of()).orElseThrow().gain())
        .isCloseTo(gain / 2, within(1e-9));
  }

  @Test
  void missingValuesCountOnlyInTheWholeCurvature() {
    long[] histogram = even(-2, -2, -2, -2, -2, -2, 6, 6);
    put(histogram, 0, 50, 20);

    assertFound(best(histogram), new BinCondition(TEST, 7, 9, true), 144.0 / 18);
  }

  @Test
  void passesOverAConditionThatIsTaken() {
    assertFound(
        best(even(-2, -2, -2, -2, -2, -2, 6, 6), new BinCondition(TEST, 7, 9, true)),
        new BinCondition(TEST, 6, 9, true),
        100 / 20.75);
  }

  @Test
  void cutsInTheMiddleOfAGap() {
    long[] histogram = even(-5);
    put(histogram, 8, 5, 10);

    // The gap runs from 1.5 to 7.5, and bin 5 begins at 4.5.
    assertFound(best(histogram), new BinCondition(TEST, 5, 9, true), 25.0 / 7);
  }

  @Test
  void findsNothingWithoutAnExcessOfDefects() {
    assertThat(best(even(-1, -9, 0, -1))).isEmpty();
  }

  @Test
  void findsNothingInASingleBin() {
    assertThat(best(even(9))).isEmpty();
  }

  @Property(seed = "1", tries = 100)
  void noTailGainsMoreThanTheBestCondition(@ForAll long seed) {
    double[] residuals = new Random(seed).ints(8, -20, 21).asDoubleStream().toArray();
    double found = best(even(residuals)).map(IntervalSearch.Candidate::gain).orElse(0.0);

    for (int cut = 1; cut < 8; cut++) {
      double excess =
          Math.max(
              0,
              Math.max(
                  Arrays.stream(residuals, 0, cut).sum(), Arrays.stream(residuals, cut, 8).sum()));
      assertThat(found)
          .isGreaterThanOrEqualTo(excess * excess / (10.0 * cut * (8 - cut) / 8 + 5) - 1e-9);
    }
  }
}
