package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tuning dies of one batch.
 *
 * @param telling whether most of its dies have a label, so that their mix is its defect rate
 */
public record BatchScores(String key, ScoreTable table, boolean telling) implements Serializable {
  /** Up to this many dies of one score are dealt one by one. */
  private static final int FEW = 100;

  public static BatchScores of(String key, SubsetScores scores, TunedOn tunedOn) {
    SubsetCounts counts = scores.counts();
    long measured = counts.all() - counts.of(Subset.NOT_MEASURED);
    long unknown = counts.of(Label.UNKNOWN) - counts.of(Subset.NOT_MEASURED, Label.UNKNOWN);
    return new BatchScores(key, scores.of(tunedOn.parts()), 2 * unknown <= measured);
  }

  /** A number that looks random, and follows from the key alone. */
  long draw() {
    return new SplittableRandom(key.hashCode()).nextLong();
  }

  /**
   * Its dies dealt at random. Even shares would make each fold a likeness of the others, and so
   * flatter whatever is tuned on those.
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
    long[] hands = new long[count];
    long left = dies;
    int hand = 0;
    for (; left > FEW && hand < count; hand++) {
      double share = 1.0 / (count - hand);
      double spread = Math.sqrt(left * share * (1 - share));
      hands[hand] =
          Math.max(0, Math.min(left, Math.round(left * share + spread * random.nextGaussian())));
      left -= hands[hand];
    }
    for (; left > 0; left--) {
      hands[random.nextInt(hand, count)]++;
    }
    return hands;
  }

  /** This batch with all folds but one. */
  BatchScores without(List<ScoreTable> folds, int left) {
    ScoreTable rest = new ScoreTable();
    IntStream.range(0, folds.size())
        .filter(fold -> fold != left)
        .forEach(fold -> rest.merge(folds.get(fold)));
    return new BatchScores(key, rest, telling);
  }
}
