package dev.waferscreen.internal.die;

import dev.waferscreen.internal.numeric.Counters;
import java.io.Serializable;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How many dies of each label are in each subset. */
public final class SubsetCounts implements Serializable {

  /** By subset, and then by label from {@link Label#UNKNOWN} up. */
  private final long[][] dies = new long[Subset.values().length][3];

  public void add(Subset subset, int label, long count) {
    dies[subset.code()][label - Label.UNKNOWN] += count;
  }

  public long of(Subset subset, int label) {
    return dies[subset.code()][label - Label.UNKNOWN];
  }

  /** The dies of one label in all subsets. */
  public long of(int label) {
    return Stream.of(Subset.values()).mapToLong(subset -> of(subset, label)).sum();
  }

  public long of(Subset subset) {
    return LongStream.of(dies[subset.code()]).sum();
  }

  public long all() {
    return Stream.of(Subset.values()).mapToLong(this::of).sum();
  }

  public boolean hasBothClasses(Subset subset) {
    return of(subset, Label.DEFECTIVE) > 0 && of(subset, Label.GOOD) > 0;
  }

  public void merge(SubsetCounts other) {
    for (int subset = 0; subset < dies.length; subset++) {
      Counters.add(dies[subset], other.dies[subset]);
    }
  }
}
