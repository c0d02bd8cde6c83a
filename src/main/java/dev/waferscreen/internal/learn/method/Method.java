package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import java.util.List;

/**
 * A way to learn Cics, with its settings. To add one, implement this and list it in {@code
 * Methods.all}. {@code Training} then gives it the same holdout, scaling and leak checks as the
 * others.
 */
public interface Method extends Sampling {
  /** As {@code --method} and saved models spell it. */
  String name();

  /** Whether each Cic of its models is a limit on one test, as a test program can hold it. */
  default boolean givesPlainLimits() {
    return true;
  }

  /** Refuses, before any pass, settings that do not fit these tests. */
  default void check(List<String> tests) {}

  /** Reads the dies of a split that was drawn with this method's sample sizes. */
  Learner start(Split split, FittedModel.Inputs inputs);

  /** The default of {@code --pooling} when the user chooses this method alone. */
  default Pooling pooling() {
    return Pooling.AUTO;
  }
}
