package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.BatchScores;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.CutoffTuner;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.RetunePrior;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses a model's overall cutoff and each batch's, from the scores of the batches' tuning dies.
 */
public record CutoffTuning(
    Split split, Scorer scorer, PassData<BatchScores> batches, TunedOn tunedOn, CutoffTuner tuner) {
  /** For a new model, which has no earlier cutoff to start from. */
  public static CutoffTuning of(
      Split split, Scorer scorer, ScoreAggregation scores, TunedOn tunedOn, TuneSettings settings) {
    CutoffTuner tuner = new CutoffTuner(settings, scorer.givesWholeScores(), null);
    return new CutoffTuning(split, scorer, scores.tuning(tunedOn), tunedOn, tuner);
  }

  /** New cutoffs for a model's Cics, from the tune dies of another split. */
  public static TunedModel retune(FittedModel model, Split raw, TuneSettings settings) {
    raw.requireBothClasses(Subset.TUNE, "retune");
    Split split = raw.withDies(Scoring.prepared(raw.dies(), model));
    Scorer scorer = model.scorer();
    ScoreAggregation scores = ScoreAggregation.of(split.dies(), scorer);
    RetunePrior prior =
        settings.pooling() == Pooling.NONE || settings.objective().kind() == Objective.Kind.FIXED
            ? null
            : RetunePrior.of(model.cutoffs(), settings.objective());
    CutoffTuner tuner = new CutoffTuner(settings, scorer.givesWholeScores(), prior);
    CutoffTuning tuning =
        new CutoffTuning(split, scorer, scores.tuning(TunedOn.TUNE), TunedOn.TUNE, tuner);
    return new TunedModel(model.withCutoffs(tuning.cutoffs()), split, scores, tuning);
  }

  /** The tune dies if they hold both classes, and otherwise the training dies as well. */
  public static TunedOn withoutFolds(Split split) {
    return split.counts().hasBothClasses(Subset.TUNE) ? TunedOn.TUNE : TunedOn.TRAINING;
  }

  /**
   * If a batch's key, such as the third run of dies, means nothing in another table, the cutoffs
   * are bound to this one.
   */
  public Cutoffs cutoffs() {
    Cutoffs cutoffs = tuner.tune(batches, tunedOn);
    Batching batching = tuner.settings().batching();
    return cutoffs.batches().stream()
            .anyMatch(batch -> batch.own() && !batching.namesOneBatch(batch.key()))
        ? cutoffs.boundTo(Scoring.fingerprint(split.dies(), scorer))
        : cutoffs;
  }

  /**
   * What the batches' own cutoffs gain over the overall one. It is measured on the holdout if that
   * has dies in such batches, and otherwise by cross-validation.
   */
  public Optional<BatchCutoffGain> gain(Evaluation evaluation) {
    Objective objective = tuner.settings().objective();
    if (tuner.settings().batching().isNone()) {
      return Optional.empty();
    }
    return BatchCutoffGain.ofHoldout(BatchCutoffGain.Basis.HOLDOUT, objective, evaluation)
        .or(() -> Optional.of(crossValidated(objective, evaluation)));
  }

  private BatchCutoffGain crossValidated(Objective objective, Evaluation evaluation) {
    Map<String, BatchCutoffGain.Outcomes> unseen = tuner.crossValidate(batches, tunedOn);
    if (evaluation.batches().stream().noneMatch(Evaluation.Batch::own)) {
      // A fold may have given a batch its own cutoff, but this model does not, so it gains nothing.
      unseen.replaceAll(
          (key, batch) -> BatchCutoffGain.Outcomes.of(batch.overall(), batch.overall()));
    }
    return new BatchCutoffGain(BatchCutoffGain.Basis.FOLDS, objective, unseen);
  }
}
