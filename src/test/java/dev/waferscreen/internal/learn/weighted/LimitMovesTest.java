package dev.waferscreen.internal.learn.weighted;

import static dev.waferscreen.internal.learn.boost.WholeBins.END;
import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.boost.WholeBins;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With the term a die's odds are 1 to 1, and without it 1 to 403. They tie at 11.5% defects. */
class LimitMovesTest {
  private static final BinnedColumns COLUMNS =
      new BinnedColumns(List.of("a"), List.of(WholeBins.EDGES));

  /** Each value from 1 up has 100 dies in a partition of their own, and so many are defective. */
  private static BinCondition moved(BinCondition condition, int... defects) {
    List<BinnedBlock> blocks =
        IntStream.range(0, defects.length)
            .mapToObj(
                i ->
                    new ArrayBlock()
                        .alike(Subset.TRAIN, defective(defects[i]), good(100 - defects[i]), i + 1)
                        .inFold(1)
                        .alike(Subset.TRAIN, defective(500), good(0), i + 1))
            .map(block -> WholeBins.binned(block, 1))
            .toList();
    // It leaves out the fold in which all dies are defective.
    List<LogisticFit> fits = List.of(WholeBins.fit(1, 0, List.of(condition), 6, -6));
    return LimitMoves.of(
            PassData.of(blocks), COLUMNS, fits, new Targets(fits, false, Subsample.ALL))
        .get(0)
        .terms()
        .get(0)
        .first();
  }

  @Test
  void aLimitMovesFromEitherSideToWhereTheLossIsLeast() {
    for (int from = 2; from < END; from++) {
      assertThat(moved(new BinCondition(0, from, END, true), 0, 0, 5, 11, 12, 50, 50, 50))
          .isEqualTo(new BinCondition(0, 5, END, true));
    }
  }

  @Test
  void bothLimitsOfARangeMove() {
    assertThat(moved(new BinCondition(0, 2, 5, true), 0, 0, 50, 50, 50, 50, 0, 0))
        .isEqualTo(new BinCondition(0, 3, 7, true));
    assertThat(moved(new BinCondition(0, 2, 5, false), 50, 50, 0, 0, 0, 0, 50, 50))
        .isEqualTo(new BinCondition(0, 3, 7, false));
  }

  @Test
  void anOpenEndStaysOpen() {
    assertThat(moved(new BinCondition(0, 1, 3, true), 0, 50, 50, 50, 0, 0, 0, 0))
        .isEqualTo(new BinCondition(0, 1, 5, true));
  }

  @Test
  void aGuardStaysAtItsLevel() {
    BinCondition guard = new BinCondition(Guard.ANY.column(1), Guard.bin(3), Guard.BINS, true);

    assertThat(moved(guard, 0, 0, 0, 0, 50, 50, 50, 50)).isEqualTo(guard);
  }
}
