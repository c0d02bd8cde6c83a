package dev.waferscreen.internal.split;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Finds a few tests such that every die with any result has a value in one of them. Later passes
 * can then tell the dies that were not measured at all by reading only those tests.
 */
final class WitnessTests {
  private WitnessTests() {}

  /** The tests that are some die's first with a value. */
  static List<String> of(DieTable dies) {
    List<String> tests = dies.tests().names();
    int width = tests.size();
    PassInput<Block> blocks = Blocks.of(dies.unsplit(), tests, Blocks.With.NOTHING);
    SortedSet<Integer> witnesses =
        blocks.collect(TreeSet::new, (found, block) -> add(found, block, width), Set::addAll);
    return witnesses.stream().map(tests::get).toList();
  }

  private static void add(Set<Integer> witnesses, Block block, int tests) {
    int[] unwitnessed = block.dies(die -> true);
    for (int test = 0; test < tests && unwitnessed.length > 0; test++) {
      double[] values = block.values(test);
      int[] still =
          IntStream.of(unwitnessed).filter(die -> !Double.isFinite(values[die])).toArray();
      if (still.length < unwitnessed.length) {
        witnesses.add(test);
      }
      unwitnessed = still;
    }
  }
}
