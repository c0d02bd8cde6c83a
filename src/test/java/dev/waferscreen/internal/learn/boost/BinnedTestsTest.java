package dev.waferscreen.internal.learn.boost;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.check.MissingValueLeaksTest;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import org.junit.jupiter.api.Test;

class BinnedTestsTest {
  @Test
  void ranksEachTestByItsIntervalWithTheLargestNDiff() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(1), good(9), 1, 1)
            .alike(Subset.TRAIN, defective(5), good(0), 2, 8)
            .alike(Subset.TRAIN, defective(0), good(2), 3, 1)
            .alike(Subset.TRAIN, defective(4), good(1), 4, 8)
            .alike(Subset.TRAIN, defective(1), good(6), 5, NaN);

    // The bins of a lead by -8, 5, -2, 3 and -5, so the middle three lead by 6. The last bin of b
    // leads by 8.
    assertThat(WholeBins.tests(block).ranking())
        .isEqualTo(
            new Ranking(
                List.of(
                    new Ranking.Entry(new Cic("b", 7.5, POSITIVE_INFINITY, true, 1, 9, 1), 7),
                    new Ranking.Entry(new Cic("a", 1.5, 4.5, true, 1, 9, 3), 0)),
                List.of(),
                11,
                18));
  }

  private static BinnedTests whereNoDefectiveDieHasB() {
    return WholeBins.tests(
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(50), good(0), 2, NaN)
            .alike(Subset.TRAIN, defective(0), good(50), 1, 1));
  }

  @Test
  void skipsATestThatNoDefectiveDieReached() {
    assertThat(whereNoDefectiveDieHasB().ranking().skipped())
        .containsExactly(new Ranking.Skipped("b", Ranking.NO_VALUE, 50));
  }

  @Test
  void warnsOfATestThatNoDefectiveDieReached() {
    assertThat(
            MissingValueLeaksTest.leaks(
                whereNoDefectiveDieHasB().missingValues(), List.of("a", "b")))
        .singleElement()
        .asString()
        .contains("'b'", "100% of the defective and 0% of the good");
  }
}
