package dev.waferscreen.internal.learn.boost;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutOfFoldMarginsTest {
  @Test
  void marginsAreRoundedAndCapped() {
    LogisticFit fit =
        WholeBins.fit(BinnedBlock.TUNE, -1, List.of(WholeBins.aboveOne(0)), 100, -1.51);
    BinnedBlock block =
        WholeBins.binned(
            new ArrayBlock()
                .alike(Subset.TUNE, defective(1), good(2), 1)
                .alike(Subset.TUNE, defective(3), good(4), 2),
            1);

    // The margins less the prior are -0.51 and 99.49. Cells are 1/32 wide and end at 32.
    assertThat(OutOfFoldMargins.of(PassData.of(List.of(block)), List.of(fit)).counts())
        .containsExactly(new ScoreTable.Count(-0.5, 1, 2), new ScoreTable.Count(32, 3, 4));
  }
}
