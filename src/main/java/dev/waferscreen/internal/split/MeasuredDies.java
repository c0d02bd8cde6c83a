package dev.waferscreen.internal.split;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Tells dies with no result at all from the rest, without reading every test in every pass: a few
 * witness tests are found, of which each measured die has at least one.
 */
final class MeasuredDies implements Aggregate<Block, MeasuredDies> {
  private static final long serialVersionUID = 1L;

  private final int tests;
  private final TreeSet<Integer> witnesses = new TreeSet<>();

  private MeasuredDies(int tests) {
    this.tests = tests;
  }

  /** Each measured die's first test with a value, from one pass. */
  static List<String> witnesses(DieTable dies) {
    List<String> tests = dies.tests().names();
    int width = tests.size();
    PassInput<Block> blocks = Blocks.of(dies.unsplit(), tests, Blocks.With.NOTHING);
    return blocks.aggregate(() -> new MeasuredDies(width)).witnesses.stream()
        .map(tests::get)
        .toList();
  }

  @Override
  public void add(Block block) {
    int[] open = block.dies(die -> true);
    for (int test = 0; test < tests && open.length > 0; test++) {
      double[] values = block.values(test);
      int[] still = IntStream.of(open).filter(die -> !Double.isFinite(values[die])).toArray();
      if (still.length < open.length) {
        witnesses.add(test);
      }
      open = still;
    }
  }

  @Override
  public MeasuredDies merge(MeasuredDies other) {
    witnesses.addAll(other.witnesses);
    return this;
  }
}
