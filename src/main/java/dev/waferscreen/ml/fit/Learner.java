package dev.waferscreen.ml.fit;

import dev.waferscreen.core.cutoff.TuneSettings;

/** A method that has read the dies once, and can then give models that read more or fewer tests. */
public interface Learner extends AutoCloseable {
  /** The model that the settings ask for. */
  Fitted fit(TuneSettings tuning);

  /** The best model on at most so many tests. */
  Fitted fit(TuneSettings tuning, int tests);

  /** Frees what is kept on the executors. */
  @Override
  default void close() {}
}
