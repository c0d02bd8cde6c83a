package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the overall cutoff and that of every batch from their counts of scores, and judges them
 * on dies that had no part in that.
 *
 * @param whole whether scores are whole numbers
 * @param start null unless a model is retuned
 */
public record CutoffTuner(TuneSettings settings, boolean whole, @Nullable RetunePrior start) {
  private static final int FOLDS = 5;

  /** Cutoffs that are bound to no table yet. */
  public Cutoffs tune(Source<BatchScores> all, TunedOn tunedOn) {
    BatchSample sample = all.aggregate(BatchSample::new);
    ScoreTable scores = sample.overall;
    ScoreTable evidence =
        start != null && start.counts(scores) ? start.mixed(scores, whole) : scores;
    if (settings.batching().isNone()) {
      return new Cutoffs(
          settings, tunedOn, overall(scores, tunedOn), scores, evidence, List.of(), null);
    }
    Source<BatchScores> batches = sample.orElse(all);
    // A sample tells the anchor well enough, but a budget must hold to the die.
    boolean exact = settings.objective().kind() == Objective.Kind.BUDGET;
    CutoffRule rule =
        rule(scores, tunedOn, sample.drawn(), exact ? batches : Source.of(sample.drawn()));
    List<Cutoffs.Batch> each = List.copyOf(BatchResults.of(batches, rule::of).values());
    return new Cutoffs(settings, tunedOn, rule.overall(), scores, evidence, each, null);
  }

  /**
   * Folds are dealt only where dies are scarce, and there the very best cutoff is mostly chance.
   */
  private double overall(ScoreTable scores, TunedOn tunedOn) {
    if (tunedOn != TunedOn.FOLDS) {
      return cutoff(scores, Confusion.EMPTY);
    }
    double steady = anchor(scores, Confusion.EMPTY);
    return whole ? settings.objective().whole(steady) : steady;
  }

  private double cutoff(ScoreTable scores, Confusion others) {
    Objective objective = settings.objective();
    double cutoff =
        start != null && start.counts(scores)
            ? start.cutoff(objective, scores, others, whole)
            : objective.cutoff(scores, others);
    return whole ? objective.whole(cutoff) : cutoff;
  }

  private CutoffRule rule(
      ScoreTable scores, TunedOn tunedOn, List<BatchScores> sample, Source<BatchScores> anchoring) {
    double overall = overall(scores, tunedOn);
    CutoffRule rule =
        new CutoffRule(settings, whole, overall, scores.highest(), OffsetFit.of(sample), overall);
    if (settings.pooling() == Pooling.NONE || !rule.curve().batchesDiffer()) {
      return rule;
    }
    Shifted shifted = anchoring.aggregate(() -> new Shifted(rule));
    return shifted.own.size() == 0
        ? rule
        : new CutoffRule(
            settings,
            whole,
            overall,
            rule.ceiling(),
            rule.curve(),
            anchor(shifted.own, shifted.others));
  }

  /** One sweep jumps with every die, so where it may, this is a {@link SteadyCutoff}. */
  private double anchor(ScoreTable scores, Confusion others) {
    Objective objective = settings.objective();
    if (!objective.sweeps()
        || objective.kind() == Objective.Kind.BUDGET
        || (start != null && start.counts(scores))) {
      return cutoff(scores, others);
    }
    return SteadyCutoff.of(objective, scores, others);
  }

  /** The scores of the batches with a cutoff of their own, each less its shift. */
  private static final class Shifted implements Aggregate<BatchScores, Shifted> {
    private static final long serialVersionUID = 1L;

    private final CutoffRule rule;
    private final ScoreTable own = new ScoreTable();
    private Confusion others = Confusion.EMPTY;

    Shifted(CutoffRule rule) {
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
   * Each batch's dies in five folds, and each fold at the cutoffs that the other four give. All is
   * chosen anew for each fold: whether to pool, how much, and the overall cutoff.
   */
  public SortedMap<String, BatchGain.Outcomes> crossValidate(
      Source<BatchScores> all, TunedOn tunedOn) {
    BatchSample sample = all.aggregate(BatchSample::new);
    List<CutoffRule> rules = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int left = fold;
      List<BatchScores> rest =
          sample.drawn().stream().map(batch -> batch.without(batch.folds(FOLDS), left)).toList();
      ScoreTable scores = new ScoreTable();
      rest.forEach(batch -> scores.merge(batch.table()));
      rules.add(rule(scores, tunedOn, rest, Source.of(rest)));
    }
    return BatchResults.of(sample.orElse(all), batch -> outcomes(batch, rules));
  }

  private static BatchGain.Outcomes outcomes(BatchScores batch, List<CutoffRule> rules) {
    List<ScoreTable> folds = batch.folds(FOLDS);
    BatchGain.Outcomes sum = BatchGain.Outcomes.EMPTY;
    for (int fold = 0; fold < FOLDS; fold++) {
      CutoffRule rule = rules.get(fold);
      ScoreTable unseen = folds.get(fold);
      sum =
          sum.plus(
              BatchGain.Outcomes.of(
                  unseen.at(rule.cutoff(batch.without(folds, fold))), unseen.at(rule.overall())));
    }
    return sum;
  }
}
