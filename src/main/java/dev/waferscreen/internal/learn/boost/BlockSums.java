package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.numeric.Counters;

/**
 * One pass over binned dies that adds up whole numbers, in an array of longs of any depth. Whole
 * numbers add exactly, so the result cannot depend on how the dies are partitioned.
 */
public final class BlockSums {
  private BlockSums() {}

  public static <A> A of(
      PassData<BinnedBlock> dies, Aggregate.Empty<A> zeros, PassData.Step<A, BinnedBlock> add) {
    return dies.collect(zeros, add, BlockSums::addArrays);
  }

  private static void addArrays(Object ours, Object theirs) {
    if (ours instanceof Object[] rows) {
      for (int row = 0; row < rows.length; row++) {
        addArrays(rows[row], ((Object[]) theirs)[row]);
      }
    } else {
      Counters.add((long[]) ours, (long[]) theirs);
    }
  }
}
