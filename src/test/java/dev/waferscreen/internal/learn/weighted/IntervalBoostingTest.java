package dev.waferscreen.internal.learn.weighted;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.CicBuilder;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.boost.WholeBins;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Counts and limits are read off the dies. Fitted weights are SciPy's, as in {@link RidgeTest}. */
class IntervalBoostingTest {
  private static final Cic A = new Cic("a", 1.5, POSITIVE_INFINITY, true, 100, 75, 25);

  private static OutOfFoldScorer learn(Block block, int folds, WeightedMethod settings) {
    PassData<BinnedBlock> dies = WholeBins.source(block);
    List<LogisticFit> start = Folds.emptyFits(dies, folds, Subsample.ALL);
    BinnedColumns columns = WholeBins.tests(block).columns();
    List<LogisticFit> fits =
        new IntervalBoosting(dies, columns, settings, Subsample.ALL).learn(start);
    return CicBuilder.build(dies, columns, fits, fold -> DerivedTests.NONE);
  }

  private static List<Cic> cics(Block block, WeightedMethod settings) {
    return learn(block, 0, settings).whole().cics();
  }

  private static Block twoSignsInTrainAndTune() {
    return WholeBins.twoSigns(WholeBins.twoSigns(new ArrayBlock(), Subset.TRAIN), Subset.TUNE);
  }

  @Test
  void learnsTwoSignsWithPointsInTheRatioOfTheirWeights() {
    List<Cic> cics = cics(twoSignsInTrainAndTune(), WeightedMethod.DEFAULT);

    // The best weights are 2.9458 and 1.6607, which are as 100 to 56. From 47 to 64 points, the
    // loss can be within the 0.2% at which a refit stops.
    assertThat(cics).hasSize(2);
    int points = cics.get(1).points();
    assertThat(points).isBetween(47, 64);
    assertThat(cics).containsExactly(A, new Cic("b", 1.5, POSITIVE_INFINITY, true, points, 50, 35));
  }

  @Test
  void keepsTheRoundThatIsBestOnTheTuneDies() {
    // Among the tune dies, the second test points the other way.
    Block block =
        WholeBins.twoSigns(new ArrayBlock(), Subset.TRAIN)
            .alike(Subset.TUNE, defective(15), good(200), 1, 1)
            .alike(Subset.TUNE, defective(40), good(5), 2, 1)
            .alike(Subset.TUNE, defective(2), good(200), 1, 2)
            .alike(Subset.TUNE, defective(20), good(20), 2, 2);

    assertThat(cics(block, WeightedMethod.DEFAULT)).containsExactly(A);
  }

  @Test
  void aRoundThatChangesNothingOnTheTuneDiesIsNotKept() {
    // No tune die has the second sign, so both rounds put them in the same order.
    Block block =
        WholeBins.twoSigns(new ArrayBlock(), Subset.TRAIN)
            .alike(Subset.TUNE, defective(10), good(400), 1, 1)
            .alike(Subset.TUNE, defective(40), good(20), 2, 1);

    assertThat(cics(block, WeightedMethod.DEFAULT)).containsExactly(A);
  }

  @Test
  void keepsTheStrongerSignUnderEitherCap() {
    assertThat(cics(twoSignsInTrainAndTune(), new WeightedMethod(1, 10, null, null)))
        .containsExactly(A);
    assertThat(cics(twoSignsInTrainAndTune(), new WeightedMethod(10, 1, null, null)))
        .containsExactly(A);
  }

  @Test
  void learnsBothTailsAsOneCicThatMissingValuesDoNotHit() {
    ArrayBlock block = new ArrayBlock();
    for (Subset subset : List.of(Subset.TRAIN, Subset.TUNE)) {
      block
          .alike(subset, defective(30), good(0), 1, 1)
          .alike(subset, defective(0), good(300), 2, 1)
          .alike(subset, defective(30), good(0), 3, 1)
          .alike(subset, defective(2), good(10), NaN, 1);
    }

    assertThat(cics(block, new WeightedMethod(1, 10, null, null)))
        .containsExactly(new Cic("a", 1.5, 2.5, false, 100, 60, 0));
  }

  @Test
  void eachFoldsModelLearnsFromTheOtherFold() {
    // Only a tells the classes apart in fold 0, and only b in fold 1.
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(0), good(200), 1, 1)
            .alike(Subset.TRAIN, defective(40), good(0), 2, 1)
            .inFold(1)
            .alike(Subset.TRAIN, defective(0), good(200), 1, 1)
            .alike(Subset.TRAIN, defective(30), good(0), 1, 2);

    assertThat(learn(block, 2, WeightedMethod.DEFAULT).folds())
        .extracting(fold -> fold.scorer().tests())
        .containsExactly(List.of("b"), List.of("a"));
  }

  @Test
  void refusesDiesThatNoRangeTellsApart() {
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(10), good(10), 1, 1)
            .alike(Subset.TRAIN, defective(10), good(10), 2, 2);

    assertThatThrownBy(() -> cics(block, WeightedMethod.DEFAULT))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("Cannot find a Cic");
  }
}
