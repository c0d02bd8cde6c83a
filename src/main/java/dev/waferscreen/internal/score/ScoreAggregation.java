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
import dev.waferscreen.internal.kernel.PassData.Mapper;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreCounter;
import dev.waferscreen.internal.metrics.SubsetScores;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import scala.Tuple2;

/**
 * Counts a table's dies by batch, subset, label and score. Those counts are all that tuning and
 * evaluation need. Spark keeps the shuffle's files, so only the first use reads the dies. Each
 * batch is summarized on an executor, and the driver gets a small result for it.
 */
public final class ScoreAggregation {
  /** A task hands its counters to the shuffle once it has this many, which bounds its memory. */
  private static final int CELLS = 500_000;

  private final PassInput<Tuple2<String, Iterable<long[]>>> batches;

  /** Scores and counts dies that have their batch. {@code with} must ask for the batches. */
  public ScoreAggregation(
      DieTable dies, List<String> tests, Blocks.With with, Mapper<Block, double[]> scores) {
    PassInput<Block> blocks = Blocks.of(dies, tests, with);
    PassInput.Shared<Mapper<Block, double[]>> shared = blocks.broadcast(scores);
    batches = blocks.groupByKey(partition -> count(partition, shared.get()), true);
  }

  /** Takes counts by batch, as {@link ScoreCounter#packed} gives them. */
  public ScoreAggregation(PassInput<Map<String, long[]>> counts) {
    batches = counts.groupByKey(all -> LazyIterators.lazily(all, rest -> pairs(rest.next())), true);
  }

  /** Counts the scores that a model gives. */
  public static ScoreAggregation of(DieTable dies, Scorer scorer) {
    Map<String, Integer> indexes = Names.indexes(scorer.inputs());
    return new ScoreAggregation(
        dies, scorer.inputs(), Blocks.With.BATCHES, block -> scorer.scores(block, indexes));
  }

  private static Iterator<Tuple2<String, long[]>> count(
      Iterator<Block> blocks, Mapper<Block, double[]> scores) {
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

  private static List<Tuple2<String, long[]>> pairs(Map<String, long[]> packed) {
    return packed.entrySet().stream()
        .map(batch -> new Tuple2<>(batch.getKey(), batch.getValue()))
        .toList();
  }

  /** The dies that tune, batch by batch. */
  public PassData<BatchScores> tuning(TunedOn tunedOn) {
    return batches.map(batch -> BatchScores.of(batch._1(), ScoreCounter.read(batch._2()), tunedOn));
  }

  /** Evaluates the cutoffs. A batch that is not in {@code own} takes the overall one. */
  public Evaluation evaluate(Map<String, Double> own, double overall, TunedOn tunedOn) {
    PassInput.Shared<Map<String, Double>> shared = batches.broadcast(own);
    Summary summary = batches.aggregate(() -> new Summary(shared.get(), overall, tunedOn));
    return new Evaluation(summary.all, List.copyOf(summary.batches.values()));
  }

  private static final class Summary
      implements Aggregate<Tuple2<String, Iterable<long[]>>, Summary> {

    private final SubsetScores all = new SubsetScores();

    private final TreeMap<String, Evaluation.Batch> batches = new TreeMap<>(KeyText.ORDER);
    private final transient Map<String, Double> own;
    private final double overall;
    private final TunedOn tunedOn;

    private Summary(Map<String, Double> own, double overall, TunedOn tunedOn) {
      this.own = own;
      this.overall = overall;
      this.tunedOn = tunedOn;
    }

    @Override
    public void add(Tuple2<String, Iterable<long[]>> batch) {
      SubsetScores scores = ScoreCounter.read(batch._2());
      all.merge(scores);
      String key = batch._1();
      batches.put(key, Evaluation.Batch.of(key, scores, own.get(key), overall, tunedOn));
      SizeLimits.requireFewBatches(batches.size());
    }

    @Override
    public Summary merge(Summary other) {
      all.merge(other.all);
      batches.putAll(other.batches);
      SizeLimits.requireFewBatches(batches.size());
      return this;
    }
  }
}
