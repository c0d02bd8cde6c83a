package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.cutoff.BatchCutoffGain.Outcomes;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the overall cutoff and that of every batch from their counts of scores, and
 * cross-validates the batches' cutoffs.
 *
 * @param wholeScores whether scores are whole numbers, so that cutoffs should be too
 * @param prior the model's earlier cutoff and scores if it is being retuned, and otherwise null
 */
public record CutoffTuner(TuneSettings settings, boolean wholeScores, @Nullable RetunePrior prior) {
  private static final int FOLDS = 5;

  /** The result has no fingerprint yet; see {@link Cutoffs#boundTo}. */
  public Cutoffs tune(PassData<BatchScores> all, TunedOn tunedOn) {
    BatchSample sample = all.aggregate(BatchSample::new);
    ScoreTable scores = sample.overall;
    ScoreTable evidence =
        prior != null && prior.appliesTo(scores) ? prior.mixed(scores, wholeScores) : scores;
    if (settings.batching().isNone()) {
      return new Cutoffs(
          settings, tunedOn, overall(scores, tunedOn), scores, evidence, List.of(), null);
    }
    PassData<BatchScores> batches = sample.orElse(all);
    // A sample of the batches is enough for the anchor, unless it must meet a budget exactly.
    boolean exact = settings.objective().isBudget();
    BatchCutoffRule rule =
        rule(scores, tunedOn, sample.drawn(), exact ? batches : PassData.of(sample.drawn()));
    List<Cutoffs.Batch> each = List.copyOf(perBatch(batches, rule::of).values());
    return new Cutoffs(settings, tunedOn, rule.overall(), scores, evidence, each, null);
  }

  /**
   * Scores come from folds only where labels are scarce, and there the very best cutoff is mostly
   * chance, so it is smoothed.
   */
  private double overall(ScoreTable scores, TunedOn tunedOn) {
    return tunedOn == TunedOn.FOLDS
        ? settings.objective().rounded(smoothed(scores, Confusion.EMPTY), wholeScores)
        : cutoff(scores, Confusion.EMPTY);
  }

  private double cutoff(ScoreTable scores, Confusion others) {
    Objective objective = settings.objective();
    double cutoff =
        prior != null && prior.appliesTo(scores)
            ? prior.cutoff(objective, scores, others, wholeScores)
            : objective.cutoff(scores, others);
    return objective.rounded(cutoff, wholeScores);
  }

  private BatchCutoffRule rule(
      ScoreTable scores,
      TunedOn tunedOn,
      List<BatchScores> sample,
      PassData<BatchScores> anchoring) {
    double overall = overall(scores, tunedOn);
    RandomInterceptModel model = RandomInterceptFit.of(sample);
    BatchCutoffRule rule =
        new BatchCutoffRule(settings, wholeScores, overall, scores.highest(), model, overall);
    if (settings.pooling() == Pooling.NONE || !model.batchesDiffer()) {
      return rule;
    }
    Shifted shifted = anchoring.aggregate(() -> new Shifted(rule));
    return shifted.own.size() == 0 ? rule : rule.anchoredAt(smoothed(shifted.own, shifted.others));
  }

  /** A {@link SmoothedCutoff}, unless a formula, a budget or the prior sets the cutoff. */
  private double smoothed(ScoreTable scores, Confusion others) {
    Objective objective = settings.objective();
    if (!objective.sweeps() || objective.isBudget() || (prior != null && prior.appliesTo(scores))) {
      return cutoff(scores, others);
    }
    return SmoothedCutoff.of(objective, scores, others);
  }

  /**
   * Sums the scores of the batches that have their own cutoff, each less its shift, and the outcome
   * of the other batches at the overall cutoff.
   */
  private static final class Shifted implements Aggregate<BatchScores, Shifted> {

    private final BatchCutoffRule rule;
    private final ScoreTable own = new ScoreTable();
    private Confusion others = Confusion.EMPTY;

    Shifted(BatchCutoffRule rule) {
      this.rule = rule;
    }

    @Override
    public void add(BatchScores batch) {
      if (!rule.isOwn(batch)) {
        others = others.plus(batch.table().at(rule.overall()));
        return;
      }
      double shift = rule.shift(batch);
      for (ScoreTable.Count count : batch.table().counts()) {
        own.add(new ScoreTable.Count(count.score() - shift, count.defective(), count.good()));
      }
    }

    @Override
    public Shifted merge(Shifted other) {
      own.merge(other.own);
      others = others.plus(other.others);
      return this;
    }
  }

  /**
   * Deals each batch's dies into five folds, and counts each fold at the cutoffs that the other
   * four give. Everything is chosen anew for each fold: whether to pool, how much, and the overall
   * cutoff.
   */
  public SortedMap<String, Outcomes> crossValidate(PassData<BatchScores> all, TunedOn tunedOn) {
    BatchSample sample = all.aggregate(BatchSample::new);
    List<BatchCutoffRule> rules = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int leftOut = fold;
      List<BatchScores> rest =
          sample.drawn().stream().map(batch -> batch.without(batch.folds(FOLDS), leftOut)).toList();
      ScoreTable scores = ScoreTable.sum(rest.stream().map(BatchScores::table));
      rules.add(rule(scores, tunedOn, rest, PassData.of(rest)));
    }
    return perBatch(sample.orElse(all), batch -> outcomes(batch, rules));
  }

  /** Applies a function to each batch where its scores are. The keys are in natural order. */
  private static <R> SortedMap<String, R> perBatch(
      PassData<BatchScores> batches, PassData.Mapper<BatchScores, R> each) {
    return batches.collect(
        () -> new TreeMap<>(KeyText.ORDER),
        (results, batch) -> results.put(batch.key(), each.apply(batch)),
        Map::putAll);
  }

  private static Outcomes outcomes(BatchScores batch, List<BatchCutoffRule> rules) {
    List<ScoreTable> folds = batch.folds(FOLDS);
    Outcomes sum = Outcomes.EMPTY;
    for (int fold = 0; fold < FOLDS; fold++) {
      BatchCutoffRule rule = rules.get(fold);
      ScoreTable unseen = folds.get(fold);
      double own = rule.cutoff(batch.without(folds, fold));
      sum = sum.plus(Outcomes.of(unseen.at(own), unseen.at(rule.overall())));
    }
    return sum;
  }
}
