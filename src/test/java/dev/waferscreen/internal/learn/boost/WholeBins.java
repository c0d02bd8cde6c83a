package dev.waferscreen.internal.learn.boost;

import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.testing.ArrayBlock;
import java.util.Collections;
import java.util.List;

/** Bins in which the values 1 to 8 are their own bin's number, so that tests can name bins. */
public final class WholeBins {
  /** The cuts are at 1.5, 2.5 and so on, up to 7.5. The defective die adds the middle one. */
  public static final BinEdges EDGES =
      new BinEdges(new double[] {1, 2, 3, 4, 6, 7, 8}, new double[] {5});

  /** One more than the last bin. */
  public static final int END = 9;

  private WholeBins() {}

  public static BinnedBlock binned(Block block, int tests) {
    return BinnedBlock.of(block, Collections.nCopies(tests, EDGES));
  }

  /** The condition that holds from the value 2 up. */
  public static BinCondition aboveOne(int test) {
    return new BinCondition(test, 2, END, true);
  }

  /** Adds dies for which two overlapping tests both raise the odds, the first by more. */
  public static ArrayBlock twoSigns(ArrayBlock block, Subset subset) {
    return block
        .alike(subset, defective(10), good(400), 1, 1)
        .alike(subset, defective(40), good(20), 2, 1)
        .alike(subset, defective(15), good(30), 1, 2)
        .alike(subset, defective(35), good(5), 2, 2);
  }

  /** A fit whose terms have one condition each. The last weight is the intercept. */
  public static LogisticFit fit(
      int leftOut, double prior, List<BinCondition> conditions, double... weights) {
    return new LogisticFit(
            leftOut,
            prior,
            0,
            conditions.stream().map(condition -> new Term(condition, 0)).toList())
        .with(weights);
  }

  /** The dies of a block that has the two tests a and b. */
  public static PassData<BinnedBlock> source(Block block) {
    return PassData.of(List.of(binned(block, 2)));
  }

  public static BinnedTests tests(Block block) {
    return BinnedTests.count(source(block), List.of("a", "b"), List.of(EDGES, EDGES));
  }
}
