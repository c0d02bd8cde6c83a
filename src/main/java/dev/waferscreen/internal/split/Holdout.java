package dev.waferscreen.internal.split;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Wording;

/** The share of a lot that is set aside, and used only to evaluate the model. */
public record Holdout(SampleSize share) {
  /** No holdout, as in the paper. */
  public static final Holdout NONE = new Holdout(SampleSize.percent(0));

  /** With this many labelled wafers, whole wafers are held out; with fewer, stratified dies. */
  public static final int WHOLE_WAFERS_FROM = 5;

  public static Holdout parse(String text) {
    String share = text.strip();
    if (share.matches("0+(\\.0*)? ?%?")) {
      return NONE;
    }
    if (!share.matches("\\d{1,2}(\\.\\d*)? ?%")) {
      throw Refusal.of(
          "Cannot use --holdout '%s': give a share below 100%%, such as 30%%, or 0.", text);
    }
    return new Holdout(SampleSize.parse(Wording.of("--holdout"), share));
  }

  public boolean isNone() {
    return share.amount().signum() == 0;
  }

  /** How many wafers to hold out. At least one is left to learn from. */
  public long ofWafers(long wafers) {
    return Math.min(share.of(wafers), wafers - 1);
  }

  /** How many dies of a class to hold out. At least two defective dies and a good one are left. */
  public long ofDies(long dies, int label) {
    long kept = label == Label.DEFECTIVE ? 2 : 1;
    return Math.max(0, Math.min(share.of(dies), dies - kept));
  }
}
