package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.numeric.CountArrays;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The training dies of each class, by fold. */
public final class Folds implements Aggregate<BinnedBlock, Folds> {
  private static final long serialVersionUID = 1L;

  public static final int COUNT = 5;

  /** A block's number is a die's draw, with its fold in these bits. */
  static final long BITS = 7;

  /** By label and fold. */
  private final long[][] dies = new long[2][COUNT];

  private Folds() {}

  /** The fold in a block's number. All bits are set for a die that does not train. */
  public static int of(long number) {
    return (number & BITS) == BITS ? BinnedBlock.TUNE : (int) (number & BITS);
  }

  /** The same draw in another fold. */
  public static long with(long number, int fold) {
    return (number & ~BITS) + fold;
  }

  /** A fold that follows from a draw. */
  public static int any(long number) {
    return Math.floorMod(number >> Long.bitCount(BITS), COUNT);
  }

  /** Whether each class is in two folds or more, so that no fit lacks it. */
  public static boolean canBeLeftOut(List<DieSample.Die> dies) {
    return IntStream.of(Label.GOOD, Label.DEFECTIVE)
        .allMatch(
            label ->
                dies.stream()
                        .filter(die -> die.label() == label)
                        .mapToInt(die -> of(die.number()))
                        .distinct()
                        .count()
                    > 1);
  }

  /**
   * Where every search starts: the empty fit of all training dies, and then one for each of so many
   * folds.
   */
  public static List<LogisticFit> start(Source<BinnedBlock> blocks, int folds, RowDraw draw) {
    Folds counted = blocks.aggregate(Folds::new);
    return IntStream.range(BinnedBlock.TUNE, folds)
        .mapToObj(
            fold ->
                LogisticFit.empty(
                    fold,
                    draw.defective() * counted.outside(fold, Label.DEFECTIVE),
                    draw.good() * counted.outside(fold, Label.GOOD)))
        .toList();
  }

  private long outside(int fold, int label) {
    return LongStream.of(dies[label]).sum() - (fold == BinnedBlock.TUNE ? 0 : dies[label][fold]);
  }

  @Override
  public void add(BinnedBlock block) {
    for (int die = 0; die < block.training; die++) {
      dies[block.labels[die]][block.folds[die]]++;
    }
  }

  @Override
  public Folds merge(Folds other) {
    for (int label = 0; label < 2; label++) {
      CountArrays.add(dies[label], other.dies[label]);
    }
    return this;
  }
}
