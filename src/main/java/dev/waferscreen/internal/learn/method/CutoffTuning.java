package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.BatchScores;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.CutoffTuner;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.RetunePrior;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import java.util.Map;
import java.util.Optional;

/** Chooses the overall cutoff and that of every batch, from one aggregation. */
public final class CutoffTuning {
  private final Split split;
  private final Scorer scorer;
  private final TunedOn tunedOn;
  private final Source<BatchScores> batches;
  private final CutoffTuner tuner;

  /** For a new model, from the scores that its tuning dies got. */
  public CutoffTuning(
      Split split, Scorer scorer, ScoreAggregation scores, TunedOn tunedOn, TuneSettings settings) {
    this(
        split, scorer, scores, tunedOn, new CutoffTuner(settings, scorer.givesWholeScores(), null));
  }

  private CutoffTuning(
      Split split, Scorer scorer, ScoreAggregation scores, TunedOn tunedOn, CutoffTuner tuner) {
    this.split = split;
    this.scorer = scorer;
    this.tunedOn = tunedOn;
    this.tuner = tuner;
    batches = scores.tuning(tunedOn);
  }

  /** New cutoffs for a model's Cics, from the tune dies of another split. */
  public static TunedModel retune(FittedModel model, Split raw, TuneSettings settings) {
    raw.requireBothClasses(Subset.TUNE, "retune");
    Split split = raw.on(Scoring.reading(raw.dies(), model));
    Scorer scorer = model.scorer();
    ScoreAggregation scores = ScoreAggregation.of(split.dies(), scorer);
    RetunePrior start =
        settings.pooling() == Pooling.NONE || settings.objective().kind() == Objective.Kind.FIXED
            ? null
            : RetunePrior.of(model.cutoffs(), settings.objective());
    CutoffTuner tuner = new CutoffTuner(settings, scorer.givesWholeScores(), start);
    CutoffTuning tuning = new CutoffTuning(split, scorer, scores, TunedOn.TUNE, tuner);
    return new TunedModel(model.with(tuning.cutoffs()), split, scores, tuning);
  }

  /** The tune dies where they hold both classes, else the training dies as well. */
  public static TunedOn withoutFolds(Split split) {
    return split.counts().hasBothClasses(Subset.TUNE) ? TunedOn.TUNE : TunedOn.TRAINING;
  }

  public Cutoffs cutoffs() {
    Cutoffs cutoffs = tuner.tune(batches, tunedOn);
    Batching batching = tuner.settings().batching();
    return cutoffs.batches().stream()
            .anyMatch(one -> one.own() && !batching.namesOneBatch(one.key()))
        ? cutoffs.boundTo(Scoring.fingerprint(split.dies(), scorer))
        : cutoffs;
  }

  /** On the holdout where it meets the batches' own cutoffs, and otherwise by folds. */
  public Optional<BatchGain> gain(Evaluation evaluation) {
    Objective objective = tuner.settings().objective();
    if (tuner.settings().batching().isNone()) {
      return Optional.empty();
    }
    return BatchGain.ofHoldout(BatchGain.Basis.HOLDOUT, objective, evaluation)
        .or(
            () -> {
              Map<String, BatchGain.Outcomes> unseen = tuner.crossValidate(batches, tunedOn);
              if (evaluation.batches().stream().noneMatch(Evaluation.Batch::own)) {
                // Some fold may have pooled, but this model does not.
                unseen.replaceAll(
                    (key, one) -> BatchGain.Outcomes.of(one.overall(), one.overall()));
              }
              return Optional.of(new BatchGain(BatchGain.Basis.FOLDS, objective, unseen));
            });
  }
}
