package dev.waferscreen.internal.split;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;

/** How many labelled dies outside the holdout a method learns from. The rest tune the cutoffs. */
public interface Sampling {
  /**
   * The defective and good training dies, and the defective reference dies of Qmax and Qmin. The
   * paper calls them T+, T- and U+.
   */
  record Sizes(long defective, long good, long patterns) {}

  /** The sizes, given how many dies of each class there are. */
  Sizes sizes(long defective, long good);

  /** The size of one sample, refused where its class cannot supply it. */
  static long draw(Setting setting, SampleSize size, long available, int label) {
    long wanted = size.of(available);
    if (wanted > available) {
      throw Refusal.of(
          "Cannot draw %d %s dies for %s: there are only %d outside the holdout. Ask for fewer,"
              + " or hold fewer out.",
          wanted, Label.word(label), setting, available);
    }
    return wanted;
  }
}
