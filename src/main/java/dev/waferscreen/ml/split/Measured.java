package dev.waferscreen.ml.split;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Block;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Passes;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Tells dies with no result at all from the rest, without reading every test in every pass: a few
 * witness tests are found, of which each measured die has at least one.
 */
final class Measured implements Aggregate<Block, Measured> {
  private static final long serialVersionUID = 1L;

  private final int tests;
  private final TreeSet<Integer> witnesses = new TreeSet<>();

  private Measured(int tests) {
    this.tests = tests;
  }

  /** Each measured die's first test with a value, from one pass. */
  static List<String> witnesses(Dies dies) {
    List<String> tests = dies.tests().names();
    int width = tests.size();
    return Passes.aggregate(Blocks.of(dies.unsplit(), tests), () -> new Measured(width))
        .witnesses
        .stream()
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
  public Measured merge(Measured other) {
    witnesses.addAll(other.witnesses);
    return this;
  }
}
