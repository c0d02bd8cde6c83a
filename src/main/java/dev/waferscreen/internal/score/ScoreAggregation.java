package dev.waferscreen.internal.score;

import dev.waferscreen.internal.cutoff.BatchScores;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreCounter;
import dev.waferscreen.internal.metrics.SubsetScores;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import scala.Tuple2;

/**
 * Counts a table's dies by batch, subset, label and score. Those counts are all that tuning and
 * evaluation need. Spark keeps the shuffle's files, so only the first use reads the dies. Each
 * batch is summarized on an executor, and the driver gets a small result for it.
 */
public final class ScoreAggregation {
  /** A task hands its counters to the shuffle once it has this many, which bounds its memory. */
  private static final int CELLS = 500_000;

  /** Scores the dies of a block. */
  public interface Scores extends Function<Block, double[]>, Serializable {}

  /** Sums up one batch from its key and its scores. */
  private interface PerBatch
      extends BiFunction<String, SubsetScores, Evaluation.Batch>, Serializable {}

  private final PassInput<Tuple2<String, Iterable<long[]>>> batches;

  /** Scores and counts dies that have their batch. {@code with} must ask for the batches. */
  public ScoreAggregation(DieTable dies, List<String> tests, Blocks.With with, Scores scores) {
    PassInput<Block> blocks = Blocks.of(dies, tests, with);
    PassInput.Shared<Scores> shared = blocks.broadcast(scores);
    batches = blocks.groupByKey(partition -> count(partition, shared.get()), true);
  }

  /** Takes counts by batch, as {@link ScoreCounter#packed} gives them. */
  public ScoreAggregation(PassInput<Map<String, long[]>> counts) {
    batches = counts.groupByKey(all -> LazyIterators.lazily(all, rest -> pairs(rest.next())), true);
  }

  private static List<Tuple2<String, long[]>> pairs(Map<String, long[]> packed) {
    return packed.entrySet().stream()
        .map(batch -> new Tuple2<>(batch.getKey(), batch.getValue()))
        .toList();
  }

  /** Counts the scores that a model gives. */
  public static ScoreAggregation of(DieTable dies, Scorer scorer) {
    Map<String, Integer> indexes = Names.indexes(scorer.inputs());
    return new ScoreAggregation(
        dies, scorer.inputs(), Blocks.With.BATCHES, block -> scorer.scores(block, indexes));
  }

  private static Iterator<Tuple2<String, long[]>> count(Iterator<Block> blocks, Scores scores) {
    return LazyIterators.lazily(
        blocks,
        rest -> {
          ScoreCounter counter = new ScoreCounter();
          while (counter.cells() < CELLS && rest.hasNext()) {
            Block block = rest.next();
            counter.add(block, scores.apply(block));
          }
          return pairs(counter.packed());
        });
  }

  /** The dies that tune, batch by batch. */
  public PassData<BatchScores> tuning(TunedOn tunedOn) {
    return batches.map(batch -> BatchScores.of(batch._1(), ScoreCounter.read(batch._2()), tunedOn));
  }

  /** Evaluates the cutoffs. A batch that is not in {@code own} takes the overall one. */
  public Evaluation evaluate(Map<String, Double> own, double overall, TunedOn tunedOn) {
    PerBatch perBatch =
        (key, scores) -> Evaluation.Batch.of(key, scores, own.get(key), overall, tunedOn);
    PassInput.Shared<PerBatch> shared = batches.broadcast(perBatch);
    Summary summary = batches.aggregate(() -> new Summary(shared.get()));
    return new Evaluation(summary.overall, summary.batches());
  }

  private static final class Summary
      implements Aggregate<Tuple2<String, Iterable<long[]>>, Summary> {
    private static final long serialVersionUID = 1L;

    private final SubsetScores overall = new SubsetScores();
    private final transient PerBatch perBatch;
    private final HashMap<String, Evaluation.Batch> batches = new HashMap<>();

    private Summary(PerBatch perBatch) {
      this.perBatch = perBatch;
    }

    @Override
    public void add(Tuple2<String, Iterable<long[]>> batch) {
      SubsetScores scores = ScoreCounter.read(batch._2());
      overall.merge(scores);
      batches.put(batch._1(), perBatch.apply(batch._1(), scores));
      SizeLimits.requireFewBatches(batches.size());
    }

    @Override
    public Summary merge(Summary other) {
      overall.merge(other.overall);
      batches.putAll(other.batches);
      SizeLimits.requireFewBatches(batches.size());
      return this;
    }

    /** In the natural order of their keys. */
    List<Evaluation.Batch> batches() {
      return batches.entrySet().stream()
          .sorted(Map.Entry.comparingByKey(KeyText.ORDER))
          .map(Map.Entry::getValue)
          .toList();
    }
  }
}
