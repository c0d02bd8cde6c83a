package dev.waferscreen.internal.learn.boost;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The heaviest weight is 2, so a point is 2 / 100. */
class CicBuilderTest {
  private static final Block DIES = WholeBins.twoSigns(new ArrayBlock(), Subset.TRAIN);

  /** Its weights come to 25.75, 0.45 and 100 points. Its intercept is 1 below its prior. */
  private static final LogisticFit WHOLE =
      new LogisticFit(
          BinnedBlock.TUNE,
          -2,
          -3,
          List.of(
              new Term(WholeBins.aboveOne(1), 0.515),
              new Term(new BinCondition(1, 1, 2, true), 0.009),
              new Term(WholeBins.aboveOne(0), 2)));

  /** Its intercept is 1.4 below its prior. */
  private static final LogisticFit FOLD =
      new LogisticFit(0, -2.1, -3.5, List.of(new Term(WholeBins.aboveOne(0), 2.4)));

  private final OutOfFoldScorer models =
      CicBuilder.build(
          WholeBins.source(DIES),
          WholeBins.tests(DIES).columns(),
          List.of(WHOLE, FOLD),
          fold -> DerivedTests.NONE);

  @Test
  void weightsBecomeWholePointsAndATermWithNoneIsDropped() {
    assertThat(models.whole().cics())
        .containsExactly(
            new Cic("a", 1.5, POSITIVE_INFINITY, true, 100, 75, 25),
            new Cic("b", 1.5, POSITIVE_INFINITY, true, 26, 50, 35));
  }

  @Test
  void aFoldsPointsAreOnTheScaleOfTheWholeModel() {
    assertThat(models.folds().get(0).scorer().cics())
        .containsExactly(new Cic("a", 1.5, POSITIVE_INFINITY, true, 120, 0, 0));
  }

  @Test
  void aFoldsOffsetMakesUpForItsLowerIntercept() {
    assertThat(models.folds().get(0).offset()).isEqualTo(-20);
  }
}
