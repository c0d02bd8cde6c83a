package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.stats.DieSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The folds of the cross-validation. A block has one number for each die, so the fold travels in
 * the low bits of the die's random draw.
 */
public final class Folds {
  public static final int COUNT = 5;

  /** The bits that hold the fold. All of them are set for a die that does not train. */
  static final long BITS = 7;

  private Folds() {}

  public static int of(long number) {
    return (number & BITS) == BITS ? BinnedBlock.TUNE : (int) (number & BITS);
  }

  /** The same draw in another fold. */
  public static long with(long number, int fold) {
    return (number & ~BITS) + fold;
  }

  /** A fold that follows from the draw alone. */
  public static int random(long number) {
    return Math.floorMod(number >> Long.bitCount(BITS), COUNT);
  }

  /** Whether each class is in two folds or more, so that no fit lacks it. */
  public static boolean canBeLeftOut(List<DieSample.Die> dies) {
    BitSet[] folds = {new BitSet(), new BitSet()};
    dies.forEach(die -> folds[die.label()].set((int) (die.number() & BITS)));
    return folds[Label.GOOD].cardinality() > 1 && folds[Label.DEFECTIVE].cardinality() > 1;
  }

  /** Where a search starts: the empty fit of all training dies, and then one for each fold. */
  public static List<LogisticFit> emptyFits(PassData<BinnedBlock> dies, int folds, Subsample draw) {
    long[][] counts = BlockSums.of(dies, () -> new long[2][COUNT], Folds::count);
    List<LogisticFit> fits = new ArrayList<>();
    for (int fold = BinnedBlock.TUNE; fold < folds; fold++) {
      double defective = draw.defective() * outside(fold, counts[Label.DEFECTIVE]);
      fits.add(LogisticFit.empty(fold, defective, draw.good() * outside(fold, counts[Label.GOOD])));
    }
    return fits;
  }

  private static void count(long[][] byLabelAndFold, BinnedBlock block) {
    for (int die = 0; die < block.training; die++) {
      byLabelAndFold[block.labels[die]][block.folds[die]]++;
    }
  }

  private static long outside(int fold, long[] byFold) {
    return LongStream.of(byFold).sum() - (fold == BinnedBlock.TUNE ? 0 : byFold[fold]);
  }
}
