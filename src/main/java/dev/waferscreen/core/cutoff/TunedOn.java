package dev.waferscreen.core.cutoff;

import dev.waferscreen.core.Part;
import java.util.Set;

/** The dies whose scores chose the cutoffs. */
public enum TunedOn {
  /** The tune dies. */
  TUNE,
  /** The training dies as well, each scored by a model that was fitted without its fold. */
  FOLDS,
  /** The training dies as well, because a class had no die left to tune on. */
  TRAINING;

  public Set<Part> parts() {
    return this == TUNE ? Set.of(Part.TUNE) : Set.of(Part.TRAIN, Part.TUNE);
  }
}
