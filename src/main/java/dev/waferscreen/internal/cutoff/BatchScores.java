package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.SubsetScores;
import dev.waferscreen.internal.metrics.TunedOn;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The scores of one batch's tuning dies. Their mix of classes is taken as its defect rate only if
 * it is {@code mostlyLabelled}, which takes a label on at least half of its dies.
 */
public record BatchScores(String key, ScoreTable table, boolean mostlyLabelled)
    implements Serializable {
  /** Up to this many dies of one score are dealt one by one, and more by a normal approximation. */
  private static final int FEW = 100;

  public static BatchScores of(String key, SubsetScores scores, TunedOn tunedOn) {
    SubsetCounts counts = scores.counts();
    long measured = counts.all() - counts.of(Subset.NOT_MEASURED);
    long unknown = counts.of(Label.UNKNOWN) - counts.of(Subset.NOT_MEASURED, Label.UNKNOWN);
    return new BatchScores(key, scores.of(tunedOn.subsets()), 2 * unknown <= measured);
  }

  /** A pseudo-random number that depends only on the key. */
  long draw() {
    return new SplittableRandom(key.hashCode()).nextLong();
  }

  /**
   * Deals the dies into folds at random. Even shares would make the folds copies of each other, and
   * so flatter a cutoff that is tuned on some and tested on another.
   */
  List<ScoreTable> folds(int count) {
    SplittableRandom random = new SplittableRandom(draw());
    List<ScoreTable> folds = Stream.generate(ScoreTable::new).limit(count).toList();
    for (ScoreTable.Count cell : table.counts()) {
      long[] defective = deal(cell.defective(), count, random);
      long[] good = deal(cell.good(), count, random);
      for (int fold = 0; fold < count; fold++) {
        if (defective[fold] + good[fold] > 0) {
          folds.get(fold).add(new ScoreTable.Count(cell.score(), defective[fold], good[fold]));
        }
      }
    }
    return folds;
  }

  private static long[] deal(long dies, int count, SplittableRandom random) {
    long[] sizes = new long[count];
    long left = dies;
    int fold = 0;
    for (; left > FEW && fold < count; fold++) {
      double share = 1.0 / (count - fold);
      double spread = Math.sqrt(left * share * (1 - share));
      sizes[fold] =
          Math.max(0, Math.min(left, Math.round(left * share + spread * random.nextGaussian())));
      left -= sizes[fold];
    }
    for (; left > 0; left--) {
      sizes[random.nextInt(fold, count)]++;
    }
    return sizes;
  }

  /** This batch with all folds but one. */
  BatchScores without(List<ScoreTable> folds, int leftOut) {
    IntStream others = IntStream.range(0, folds.size()).filter(fold -> fold != leftOut);
    return new BatchScores(key, ScoreTable.sum(others.mapToObj(folds::get)), mostlyLabelled);
  }
}
