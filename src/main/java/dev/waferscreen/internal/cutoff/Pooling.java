package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Setting;

/** How much a batch's cutoff owes to the other batches. */
public enum Pooling {
  /** It leaves the overall cutoff only as far as its dies warrant. */
  AUTO,
  /** It is the optimum of its own dies, as in the paper. */
  NONE;

  public static Pooling parse(String word) {
    return Choices.parse(Setting.POOLING, word, Pooling.class);
  }
}
