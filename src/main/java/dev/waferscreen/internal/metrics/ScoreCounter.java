package dev.waferscreen.internal.metrics;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.Map;

/** Counts dies by batch, subset, label and score, in arrays that are cheap to shuffle. */
public final class ScoreCounter {
  private static final int LABELS = 3;

  /** The kind is the subset and the label in one number. */
  private record Cell(double score, int kind) {}

  private final Map<String, Map<Cell, long[]>> batches = new HashMap<>();
  private int cells;

  /** Counts a block whose keys are batches. */
  public void add(Block block, double[] scores) {
    String key = null;
    Map<Cell, long[]> batch = new HashMap<>();
    for (int die = 0; die < block.size(); die++) {
      if (!block.key(die).equals(key)) {
        key = block.key(die);
        batch = batches.computeIfAbsent(key, unused -> new HashMap<>());
      }
      Cell cell =
          new Cell(
              scores[die], block.subset(die).code() * LABELS + block.label(die) - Label.UNKNOWN);
      long[] count = batch.get(cell);
      if (count == null) {
        batch.put(cell, new long[] {1});
        cells++;
      } else {
        count[0]++;
      }
    }
  }

  /** How many counters it holds, which is what its memory grows with. */
  public int cells() {
    return cells;
  }

  /** For each batch, triples of a score's bits, a kind and a count, which {@link #read} unpacks. */
  public Map<String, long[]> packed() {
    Map<String, long[]> packed = new HashMap<>();
    batches.forEach(
        (key, batch) -> {
          LongBuffer triples = LongBuffer.allocate(3 * batch.size());
          batch.forEach(
              (cell, count) ->
                  triples.put(Double.doubleToLongBits(cell.score)).put(cell.kind).put(count[0]));
          packed.put(key, triples.array());
        });
    return packed;
  }

  public static SubsetScores read(Iterable<long[]> pieces) {
    SubsetScores scores = new SubsetScores();
    for (long[] triples : pieces) {
      for (int i = 0; i < triples.length; i += 3) {
        int kind = (int) triples[i + 1];
        scores.add(
            Subset.of(kind / LABELS),
            kind % LABELS + Label.UNKNOWN,
            Double.longBitsToDouble(triples[i]),
            triples[i + 2]);
      }
    }
    return scores;
  }
}
