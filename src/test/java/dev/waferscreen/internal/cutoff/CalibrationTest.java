package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Platt's targets are (n + 1) / (n + 2) for n defective dies, and 1 / (n + 2) for n good ones. */
class CalibrationTest {
  private static ScoreTable table(ScoreTable.Count... counts) {
    ScoreTable table = new ScoreTable();
    Stream.of(counts).forEach(table::add);
    return table;
  }

  /** The figures are SciPy's (Nelder-Mead). Stretching the scores changes only the slope. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.01, 100})
  void findsTheCurveOfLeastLoss(double stretch) {
    ScoreTable scores =
        table(
            new ScoreTable.Count(0, 1, 40),
            new ScoreTable.Count(stretch, 2, 10),
            new ScoreTable.Count(4 * stretch, 6, 3),
            new ScoreTable.Count(9 * stretch, 5, 1));

    Calibration curve = Calibration.of(scores);

    assertThat(curve.intercept()).isCloseTo(-2.496338, within(1e-5));
    assertThat(curve.slope() * stretch).isCloseTo(0.557595, within(1e-5));
    assertThat(Calibration.loss(scores)).isCloseTo(23.323459, within(1e-5));
  }

  @Test
  void aCleanSplitMeetsTheTwoTargets() {
    Calibration curve =
        Calibration.of(table(new ScoreTable.Count(0, 0, 98), new ScoreTable.Count(100, 8, 0)));

    assertThat(curve.probability(0)).isCloseTo(0.01, within(1e-6));
    assertThat(curve.probability(100)).isCloseTo(0.9, within(1e-6));
  }

  @Test
  void isFlatWhereScoresPointTheWrongWayOrAreAllEqual() {
    // The odds are those of 8 defective and 98 good dies, with half a die added to each class.
    Calibration flat = new Calibration(StrictMath.log(8.5 / 98.5), 0);

    assertThat(Calibration.of(table(new ScoreTable.Count(0, 8, 0), new ScoreTable.Count(5, 0, 98))))
        .isEqualTo(flat);
    assertThat(Calibration.of(table(new ScoreTable.Count(3, 8, 98)))).isEqualTo(flat);
  }

  @Test
  void logisticAndSoftplusAreExactNearZero() {
    // At odds of 3, the probability is 3/4 and the loss of a good die is ln 4.
    assertThat(Calibration.logistic(Math.log(3))).isCloseTo(0.75, within(1e-15));
    assertThat(Calibration.softplus(Math.log(3))).isCloseTo(Math.log(4), within(1e-15));
    assertThat(Calibration.softplus(-Math.log(3))).isCloseTo(Math.log(4.0 / 3), within(1e-15));
  }

  @Test
  void logisticAndSoftplusDoNotOverflow() {
    assertThat(DoubleStream.of(-1000, 1000).map(Calibration::logistic).toArray())
        .containsExactly(0, 1);
    assertThat(DoubleStream.of(-1000, 1000).map(Calibration::softplus).toArray())
        .containsExactly(0, 1000);
  }
}
