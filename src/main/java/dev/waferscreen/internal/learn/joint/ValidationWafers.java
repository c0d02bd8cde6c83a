package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.numeric.Counters;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Draws the sample of whole wafers on which place features are tried, and deals it into folds. */
final class ValidationWafers implements Aggregate<LocatedBlock, ValidationWafers> {

  private static final int MOST_WAFERS = 1000;

  /** Wafers are taken until this many dies validate, {@link #DEFECTIVE} of them defective. */
  private static final int DIES = 20_000;

  private static final int DEFECTIVE = 500;

  private final Subset validating;

  /** Each wafer's validating dies by label, and then its training dies by label. */
  private final TreeMap<String, long[]> wafers =
      new TreeMap<>((Comparator<String> & Serializable) ValidationWafers::shuffled);

  /** Takes the subset whose dies have scores from models that did not learn from them. */
  ValidationWafers(Subset validating) {
    this.validating = validating;
  }

  @Override
  public void add(LocatedBlock block) {
    Map<String, long[]> counted = new HashMap<>();
    for (int die :
        block.dies(die -> block.subset(die) == validating || block.subset(die) == Subset.TRAIN)) {
      long[] dies = counted.computeIfAbsent(block.wafer(die), unused -> new long[4]);
      dies[block.label(die)] += block.subset(die) == validating ? 1 : 0;
      dies[2 + block.label(die)] += block.subset(die) == Subset.TRAIN ? 1 : 0;
    }
    add(counted);
  }

  private void add(Map<String, long[]> counted) {
    counted.forEach(
        (wafer, dies) -> Counters.add(wafers.computeIfAbsent(wafer, unused -> new long[4]), dies));
    while (wafers.size() > MOST_WAFERS) {
      wafers.pollLastEntry();
    }
  }

  @Override
  public ValidationWafers merge(ValidationWafers second) {
    add(second.wafers);
    return this;
  }

  /**
   * The fold of each wafer of the sample. Those with both classes are dealt first, so that two of
   * them are never in one fold while another fold has none.
   */
  Map<String, Integer> folds() {
    List<String> sample = new ArrayList<>();
    long[] all = new long[4];
    for (Map.Entry<String, long[]> wafer : wafers.entrySet()) {
      if (sample.size() < Folds.COUNT
          || all[0] + all[1] < DIES
          || all[Label.DEFECTIVE] < DEFECTIVE) {
        sample.add(wafer.getKey());
        Counters.add(all, wafer.getValue());
      }
    }
    sample.sort(Comparator.comparing(wafer -> !isMixed(wafer)));
    Map<String, Integer> folds = new HashMap<>();
    sample.forEach(wafer -> folds.put(wafer, folds.size() % Folds.COUNT));
    return folds;
  }

  /** Whether one wafer of the sample can be left out, and another be learned from. */
  boolean canBeLeftOut() {
    return folds().keySet().stream().filter(this::isMixed).count() > 1;
  }

  private boolean isMixed(String wafer) {
    return LongStream.of(Objects.requireNonNull(wafers.get(wafer))).allMatch(dies -> dies > 0);
  }

  /** An order that has nothing to do with lots or with time. */
  private static int shuffled(String first, String second) {
    int order = Integer.compare(first.hashCode() * 0x9e3779b9, second.hashCode() * 0x9e3779b9);
    return order != 0 ? order : first.compareTo(second);
  }
}
