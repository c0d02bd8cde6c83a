package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LeftOutMargins;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.numeric.CountArrays;
import java.io.Serializable;
import java.util.List;

/** A smaller model against a larger one, die by die, on the dies that both left out. */
final class Contest implements Aggregate<BinnedBlock, Contest> {
  private static final long serialVersionUID = 1L;

  /** The standard errors by which a larger model must be ahead. */
  static final double CLEARLY = 2;

  /** A model's fits, with its cutoff on their margins and what that does to the left-out dies. */
  record Entrant(List<LogisticFit> fits, double cutoff, Confusion outcome) implements Serializable {
    /** At the best cutoff for its {@link LeftOutMargins}. */
    static Entrant of(List<LogisticFit> fits, ScoreTable margins, Objective objective) {
      double cutoff = objective.cutoff(margins);
      return new Entrant(fits, cutoff, margins.at(cutoff));
    }

    private boolean[] flags(BinnedBlock block) {
      boolean[] flags = new boolean[block.size()];
      for (LogisticFit fit : LeftOutMargins.judged(fits)) {
        double[] weights = block.weights(fit);
        for (int die = 0; die < flags.length; die++) {
          flags[die] |=
              block.folds[die] == fit.leftOut()
                  && LeftOutMargins.margin(fit, weights[die]) >= cutoff;
        }
      }
      return flags;
    }
  }

  private final transient Entrant smaller;
  private final transient Entrant larger;

  /** By label, the dies that one flags and the other does not. */
  private final long[] disputed = new long[2];

  private Contest(Entrant smaller, Entrant larger) {
    this.smaller = smaller;
    this.larger = larger;
  }

  /** By how many standard errors the larger is ahead; 0 if it is not. */
  static double lead(
      Source<BinnedBlock> dies, Entrant smaller, Entrant larger, Objective objective) {
    Confusion outcome = larger.outcome;
    double gain = objective.gain(outcome);
    double lead = gain - objective.gain(smaller.outcome);
    if (lead <= 0) {
      return 0;
    }
    long[] disputed = dies.aggregate(() -> new Contest(smaller, larger)).disputed;
    // Each disputed die could have gone either way, as in McNemar's test.
    double ofDefective = objective.gain(outcome.plus(new Confusion(1, 0, 0, -1))) - gain;
    double ofGood = objective.gain(outcome.plus(new Confusion(0, -1, 1, 0))) - gain;
    return lead
        / Math.sqrt(
            disputed[Label.DEFECTIVE] * ofDefective * ofDefective
                + disputed[Label.GOOD] * ofGood * ofGood);
  }

  @Override
  public void add(BinnedBlock block) {
    boolean[] some = smaller.flags(block);
    boolean[] others = larger.flags(block);
    for (int die = 0; die < some.length; die++) {
      disputed[block.labels[die]] += some[die] == others[die] ? 0 : 1;
    }
  }

  @Override
  public Contest merge(Contest other) {
    CountArrays.add(disputed, other.disputed);
    return this;
  }
}
