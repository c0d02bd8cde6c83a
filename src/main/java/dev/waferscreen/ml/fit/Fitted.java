package dev.waferscreen.ml.fit;

import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.Evaluation;
import dev.waferscreen.ml.split.Split;

/** A model, with the split that it was tuned on and the scores that it gives those dies. */
public record Fitted(Screen screen, Split split, Tally tally) {
  /** Its own predictions on every part, the holdout too. */
  public Evaluation evaluate() {
    Cutoffs cutoffs = screen.cutoffs();
    return tally.evaluate(cutoffs.own(cutoffs.fingerprint()), cutoffs.overall(), cutoffs.tunedOn());
  }
}
