package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.Split;

/** A model, with the split that it was tuned on and the scores that it gives those dies. */
public record TunedModel(
    FittedModel model, Split split, ScoreAggregation scores, CutoffTuning tuning) {
  /** Counts the model's predictions on every subset, the holdout included. */
  public Evaluation evaluate() {
    Cutoffs cutoffs = model.cutoffs();
    return scores.evaluate(
        cutoffs.own(cutoffs.fingerprint()), cutoffs.overall(), cutoffs.tunedOn());
  }
}
