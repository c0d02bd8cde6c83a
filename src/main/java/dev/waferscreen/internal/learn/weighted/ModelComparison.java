package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BlockSums;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import dev.waferscreen.internal.metrics.Confusion;
import java.io.Serializable;
import java.util.List;

/** McNemar's test of a smaller model against a larger one, on the dies that both left out. */
record ModelComparison(PassData<BinnedBlock> dies, Objective objective) {
  /** The standard errors by which a larger model must be ahead to win. */
  static final double SIGNIFICANT = 2;

  /** A model's fits, a cutoff on their margins, and its outcome on the left-out dies. */
  record Candidate(List<LogisticFit> fits, double cutoff, Confusion outcome)
      implements Serializable {}

  /** By how many standard errors the larger model is ahead in the objective; 0 if it is not. */
  double zScore(Candidate smaller, Candidate larger) {
    Confusion outcome = larger.outcome;
    double gain = objective.gain(outcome);
    double lead = gain - objective.gain(smaller.outcome);
    if (lead <= 0) {
      return 0;
    }
    long[] disputed =
        BlockSums.of(dies, () -> new long[2], (sums, block) -> count(sums, block, smaller, larger));
    // Each disputed die could have gone either way, and moves the objective by this much.
    double ofDefective = objective.gain(outcome.flagging(1, 0)) - gain;
    double ofGood = objective.gain(outcome.flagging(0, -1)) - gain;
    double variance =
        disputed[Label.DEFECTIVE] * ofDefective * ofDefective
            + disputed[Label.GOOD] * ofGood * ofGood;
    return lead / Math.sqrt(variance);
  }

  /** Counts by label the dies that only one of the models flags. */
  private static void count(long[] disputed, BinnedBlock block, Candidate a, Candidate b) {
    double[] ofA = OutOfFoldMargins.of(block, a.fits);
    double[] ofB = OutOfFoldMargins.of(block, b.fits);
    for (int die = 0; die < ofA.length; die++) {
      disputed[block.labels[die]] += (ofA[die] >= a.cutoff) == (ofB[die] >= b.cutoff) ? 0 : 1;
    }
  }
}
