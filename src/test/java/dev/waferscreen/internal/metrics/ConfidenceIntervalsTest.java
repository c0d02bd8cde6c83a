package dev.waferscreen.internal.metrics;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The ends come from 2,000 draws, so each tolerance is about three of their standard errors. */
class ConfidenceIntervalsTest {
  private static final Confusion ALL_CAUGHT = new Confusion(100, 0, 1000, 0);
  private static final Confusion NONE_CAUGHT = new Confusion(0, 0, 1000, 100);

  private static void assertRange(
      ConfidenceIntervals.Range range, double low, double high, double tolerance) {
    assertThat(new double[] {range.low(), range.high()})
        .containsExactly(new double[] {low, high}, within(tolerance));
  }

  private static ConfidenceIntervals over(Confusion... batches) {
    return ConfidenceIntervals.of(
        Stream.of(batches).reduce(Confusion.EMPTY, Confusion::plus), List.of(batches));
  }

  @Test
  void oneBatchGetsJeffreysIntervals() {
    ConfidenceIntervals intervals = over(new Confusion(24, 10, 990, 6));

    // These are SciPy's quantiles of Beta(24.5, 6.5), Beta(10.5, 990.5) and Beta(6.5, 990.5).
    assertRange(intervals.caught(), 0.6334, 0.9119, 0.015);
    assertRange(intervals.yieldLoss(), 0.00515, 0.01767, 0.001);
    assertRange(intervals.dppm(), 2518, 12_375, 800);
    // These are the quantiles of kappa over two million of NumPy's Dirichlet draws.
    assertRange(intervals.kappa(), 0.5993, 0.8408, 0.015);
  }

  @Test
  void aPerfectResultIsInsideItsIntervalButNotCertain() {
    ConfidenceIntervals intervals = over(new Confusion(30, 0, 1000, 0));

    // SciPy puts 2.5% of Beta(30.5, 0.5) below 0.9203.
    assertThat(intervals.caught().low()).isCloseTo(0.9203, within(0.012));
    assertThat(intervals.caught().high()).isEqualTo(1);
    assertThat(intervals.yieldLoss().low()).isZero();
  }

  @Test
  void fourBatchesAreNotBootstrapped() {
    // Half of 400 dies are caught, with a standard error of 0.025.
    assertRange(
        over(ALL_CAUGHT, ALL_CAUGHT, NONE_CAUGHT, NONE_CAUGHT).caught(), 0.451, 0.549, 0.005);
  }

  @Test
  void theBootstrapBeginsAtFiveBatches() {
    // Of five drawn batches, none is caught 7.8% of the time, four 7.7%, and all five only 1%.
    assertRange(
        over(ALL_CAUGHT, ALL_CAUGHT, NONE_CAUGHT, NONE_CAUGHT, NONE_CAUGHT).caught(),
        0,
        0.8,
        1e-12);
  }

  @Test
  void identicalBatchesDoNotNarrowTheInterval() {
    Confusion batch = new Confusion(4, 2, 198, 1);

    assertThat(over(batch, batch, batch, batch, batch))
        .isEqualTo(over(new Confusion(20, 10, 990, 5)));
  }

  @Test
  void anUndefinedFigureHasNoIntervalAndShowsNoSkill() {
    ConfidenceIntervals intervals = over(new Confusion(0, 0, 50, 0));

    assertThat(intervals.caught()).isEqualTo(new ConfidenceIntervals.Range(NaN, NaN));
    assertThat(intervals.includesChance()).isTrue();
  }

  @Test
  void intervalsCoverTheTruthAboutNineteenTimesInTwenty() {
    Random random = new Random(1);
    int covered = 0;
    for (int lot = 0; lot < 200; lot++) {
      long tp = random.doubles(30).filter(draw -> draw < 0.8).count();
      ConfidenceIntervals.Range caught =
          ConfidenceIntervals.of(new Confusion(tp, 10, 990, 30 - tp), List.of()).caught();
      covered += caught.low() <= 0.8 && 0.8 <= caught.high() ? 1 : 0;
    }

    assertThat(covered).isBetween(182, 198);
  }

  @Test
  void intervalsWidenWhereWafersDiffer() {
    Confusion all = new Confusion(300, 0, 6000, 300);
    List<Confusion> uneven =
        List.of(NONE_CAUGHT, ALL_CAUGHT, NONE_CAUGHT, ALL_CAUGHT, NONE_CAUGHT, ALL_CAUGHT);

    assertThat(ConfidenceIntervals.of(all, List.of()).caught().low()).isGreaterThan(0.45);
    assertThat(ConfidenceIntervals.of(all, uneven).caught().low()).isLessThan(0.2);
  }

  @Test
  void poolingManyWafersKeepsTheWidthOfTheInterval() {
    Random random = new Random(1);
    List<Confusion> wafers =
        random
            .ints(40_000, 0, 2)
            .mapToObj(caught -> new Confusion(10L * caught, 0, 100, 10L - 10L * caught))
            .toList();

    ConfidenceIntervals.Range caught =
        ConfidenceIntervals.of(wafers.stream().reduce(Confusion.EMPTY, Confusion::plus), wafers)
            .caught();

    // A wafer is a coin, so the standard error is 0.5 / sqrt(40,000), and the width 3.92 of it.
    assertThat(caught.high() - caught.low()).isBetween(0.0088, 0.0108);
  }

  @Test
  void tellsChanceFromSkill() {
    assertThat(ConfidenceIntervals.of(new Confusion(2, 20, 420, 30), List.of()).includesChance())
        .isTrue();
    assertThat(ConfidenceIntervals.of(new Confusion(20, 20, 420, 12), List.of()).includesChance())
        .isFalse();
  }
}
