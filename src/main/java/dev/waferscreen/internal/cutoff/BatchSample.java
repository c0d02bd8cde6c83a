package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/**
 * Sums the scores of all tuning dies, and keeps a sample of whole batches that is small enough for
 * the driver to fit a {@link RandomInterceptModel} to. The sample is the batches with the lowest
 * draws, so it is the same in any order.
 */
final class BatchSample implements Aggregate<BatchScores, BatchSample> {

  /** The size of the sample, in pairs of a batch and a distinct score. */
  private static final int CELLS = 40_000;

  private static final int FEWEST_BATCHES = 25;

  final ScoreTable overall = new ScoreTable();
  private final TreeSet<BatchScores> drawn =
      new TreeSet<>((Comparator<BatchScores> & Serializable) BatchSample::byDraw);
  private long cells;
  private long batches;

  private static int byDraw(BatchScores batch, BatchScores other) {
    int order = Long.compare(batch.draw(), other.draw());
    return order != 0 ? order : batch.key().compareTo(other.key());
  }

  @Override
  public void add(BatchScores batch) {
    overall.merge(batch.table());
    count(1);
    offer(batch);
  }

  @Override
  public BatchSample merge(BatchSample other) {
    overall.merge(other.overall);
    count(other.batches);
    other.drawn.forEach(this::offer);
    return this;
  }

  private void count(long more) {
    batches += more;
    SizeLimits.requireFewBatches(batches);
  }

  /** The batch that crosses the limit stays, so that the order of offers does not matter. */
  private void offer(BatchScores batch) {
    drawn.add(batch);
    cells += cellsOf(batch);
    while (drawn.size() > FEWEST_BATCHES && cells - cellsOf(drawn.last()) >= CELLS) {
      cells -= cellsOf(drawn.last());
      drawn.remove(drawn.last());
    }
  }

  private static int cellsOf(BatchScores batch) {
    return batch.table().size() + 1;
  }

  List<BatchScores> drawn() {
    return List.copyOf(drawn);
  }

  /** All batches. If this sample has every one, it spares a pass over {@code all}. */
  PassData<BatchScores> orElse(PassData<BatchScores> all) {
    return drawn.size() == batches ? PassData.of(drawn()) : all;
  }
}
