package dev.waferscreen.internal.learn.paper;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;
import static dev.waferscreen.internal.die.Label.UNKNOWN;
import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.check.MissingValueLeaksTest;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.testing.ArrayBlock;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestStatisticsTest {
  /** The values 1, 3, 5, 7 and 9 have squared deviations of 40, and the first three have 8. */
  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          estimator,  mean, squares, divisor
          POPULATION, 5,    40,      5
          SAMPLE,     3,    8,       2
          BRUGGER,    3,    8,       1.5
          """)
  void eachEstimatorHasItsOwnDiesAndDivisor(
      ScaleEstimator estimator, double mean, double squares, double divisor) {
    TestStatistics statistics =
        new TestStatistics(Collections.nCopies(1, InstrumentCodes.NONE), estimator);
    statistics.read(
        new ArrayBlock()
            .die(Subset.TRAIN, DEFECTIVE, 1)
            .die(Subset.TRAIN, DEFECTIVE, 3)
            .die(Subset.TRAIN, GOOD, 5)
            .die(Subset.TUNE, GOOD, 7)
            .die(Subset.UNLABELLED, UNKNOWN, 9)
            .die(Subset.HOLDOUT, DEFECTIVE, 100));

    Scale scale = statistics.plan(List.of("a"), PaperMethod.DEFAULT).usable().get(0).bins().scale();

    assertThat(scale.mean()).isEqualTo(mean);
    assertThat(scale.sd()).isCloseTo(Math.sqrt(squares / divisor), within(1e-14));
  }

  @Test
  void countsMissingValuesByClass() {
    TestStatistics statistics =
        new TestStatistics(Collections.nCopies(1, InstrumentCodes.NONE), ScaleEstimator.POPULATION);
    statistics.read(
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(80), good(10), NaN)
            .alike(Subset.TUNE, defective(20), good(90), 1)
            .alike(Subset.HOLDOUT, defective(0), good(100), NaN));

    assertThat(MissingValueLeaksTest.leaks(statistics.missingByClass(), List.of("a")))
        .singleElement()
        .asString()
        .contains("80% of the defective and 10% of the good");
  }
}
