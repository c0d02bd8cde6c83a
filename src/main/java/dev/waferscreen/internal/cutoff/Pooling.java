package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Setting;

/** Whether a batch's cutoff borrows strength from the other batches. */
public enum Pooling {
  /** A batch's cutoff leaves the overall one only as far as its labels justify. */
  AUTO,
  /** The cutoff is the best one for the batch's own dies, as in the paper. */
  NONE;

  public static Pooling parse(String word) {
    return Choices.parse(Setting.POOLING, word, Pooling.class);
  }
}
