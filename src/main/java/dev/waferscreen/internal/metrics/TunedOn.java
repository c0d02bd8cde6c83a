package dev.waferscreen.internal.metrics;

import dev.waferscreen.internal.die.Subset;
import java.util.Set;

/** Says which dies' scores chose the cutoffs, and so how far the figures on them can be trusted. */
public enum TunedOn {
  /** The dies of the subset tune, which the model has not learned from. */
  TUNE,
  /** The training dies as well, each scored out of fold: by a model that was fitted without it. */
  FOLDS,
  /** The training dies as well, scored in sample, because a class had no die left to tune on. */
  TRAINING;

  public Set<Subset> subsets() {
    return this == TUNE ? Set.of(Subset.TUNE) : Set.of(Subset.TRAIN, Subset.TUNE);
  }
}
