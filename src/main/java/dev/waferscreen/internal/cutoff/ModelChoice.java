package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.TunedOn;

/**
 * Chooses the better of two models. It looks only at the dies that tuned them, so the holdout stays
 * unbiased.
 */
public final class ModelChoice {
  private ModelChoice() {}

  /**
   * Whether the first does better at its overall cutoff. The two may have tuned on different mixes
   * of the classes, so both outcomes are rescaled to the mix of the second. A model that was tuned
   * in sample always loses to one that was not.
   */
  public static boolean prefersFirst(Cutoffs first, Cutoffs second) {
    boolean firstHonest = first.tunedOn() != TunedOn.TRAINING;
    if (firstHonest != (second.tunedOn() != TunedOn.TRAINING)) {
      return firstHonest;
    }
    Objective objective = second.settings().objective();
    return objective.gain(inMixOf(first.outcome(), second.outcome()))
        > objective.gain(inMixOf(second.outcome(), second.outcome()));
  }

  /**
   * Counts in hundredths of a die. Overkill is rounded down, so that a budget that was met still
   * is.
   */
  private static Confusion inMixOf(Confusion outcome, Confusion mix) {
    long defective = 100 * mix.defective();
    long good = 100 * mix.good();
    long tp = Math.round(outcome.tpRate() * defective);
    long fp = (long) (outcome.yieldLoss() * good);
    return new Confusion(tp, fp, good - fp, defective - tp);
  }
}
