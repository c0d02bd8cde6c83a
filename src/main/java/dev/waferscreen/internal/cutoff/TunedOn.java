package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.Subset;
import java.util.Set;

/** The dies whose scores chose the cutoffs. */
public enum TunedOn {
  /** The tune dies. */
  TUNE,
  /** The training dies as well, each scored by a model that was fitted without its fold. */
  FOLDS,
  /** The training dies as well, because a class had no die left to tune on. */
  TRAINING;

  public Set<Subset> parts() {
    return this == TUNE ? Set.of(Subset.TUNE) : Set.of(Subset.TRAIN, Subset.TUNE);
  }
}
