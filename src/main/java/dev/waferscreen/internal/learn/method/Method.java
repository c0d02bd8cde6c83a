package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import java.util.List;

/**
 * A way to learn Cics, with its settings. {@link Training} gives any number of methods the same
 * holdout and scaling, checks their models for leaks, and ranks them.
 */
public interface Method extends Sampling {
  /** As {@code --method} and saved models spell it. */
  String name();

  /** Whether each Cic of its models is a limit on one test, as a test program can hold it. */
  default boolean givesPlainLimits() {
    return true;
  }

  /** Refuses, before any pass, what these tests cannot serve. */
  default void check(List<String> tests) {}

  /** Reads the dies of a split that was drawn with this method's sample sizes. */
  Learner start(Split split, FittedModel.Inputs inputs);

  /** What holds where this method alone is chosen, and the user does not say. */
  default Pooling pooling() {
    return Pooling.AUTO;
  }
}
