package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.numeric.CountArrays;
import java.io.Serializable;

/**
 * One pass over binned dies that adds up whole numbers, in an array of longs of any depth. Whole
 * numbers add exactly, so the result cannot depend on how the dies are partitioned.
 */
public final class BlockSums<A> implements Aggregate<BinnedBlock, BlockSums<A>> {
  private static final long serialVersionUID = 1L;

  /** Adds one block to the sums. It travels to the executors with all that it captures. */
  public interface Adder<A> extends Serializable {
    void add(A sums, BinnedBlock block);
  }

  private final A sums;
  private final transient Adder<A> adder;

  private BlockSums(A sums, Adder<A> adder) {
    this.sums = sums;
    this.adder = adder;
  }

  public static <A> A of(PassData<BinnedBlock> dies, Aggregate.Empty<A> zeros, Adder<A> adder) {
    return dies.<BlockSums<A>>aggregate(() -> new BlockSums<>(zeros.get(), adder)).sums;
  }

  @Override
  public void add(BinnedBlock block) {
    adder.add(sums, block);
  }

  @Override
  public BlockSums<A> merge(BlockSums<A> other) {
    addArrays(sums, other.sums);
    return this;
  }

  private static void addArrays(Object ours, Object theirs) {
    if (ours instanceof Object[] rows) {
      for (int row = 0; row < rows.length; row++) {
        addArrays(rows[row], ((Object[]) theirs)[row]);
      }
    } else {
      CountArrays.add((long[]) ours, (long[]) theirs);
    }
  }
}
