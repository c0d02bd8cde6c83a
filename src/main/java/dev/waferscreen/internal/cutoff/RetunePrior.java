package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;
import java.util.List;

/**
 * What a retuning starts from: the model's cutoff, and the scores that chose it. Those old scores
 * count beside the new dies, so that a handful of labels cannot throw the cutoff far. With n new
 * dies of the rarer class, the old rarer class weighs as {@code 200 / n * (1 - n / 100)} dies, and
 * never as more than it has.
 */
public record RetunePrior(double cutoff, ScoreTable scores) implements Serializable {
  private static final double WEIGHT = 200;

  /** From this many new dies of each class on, the old scores count for nothing. */
  private static final double ENOUGH = 100;

  /**
   * The new dies may have drifted from the old ones. The prior of that drift, in log odds, has a
   * standard deviation of this times n.
   */
  private static final double DRIFT = 0.15;

  /** Weights are fractions, so a mixed table counts in hundredths of a die. */
  private static final int UNITS_PER_DIE = 100;

  /** Another cutoff must save more than 2.5 errors, so that a die or two never move it. */
  private static final int MARGIN = 5 * UNITS_PER_DIE / 2;

  /** For another objective than the model's, the cutoff is chosen anew from the old scores. */
  public static RetunePrior of(Cutoffs model, Objective objective) {
    ScoreTable scores = model.evidence();
    boolean same = objective.equals(model.settings().objective());
    return new RetunePrior(same ? model.overall() : objective.cutoff(scores), scores);
  }

  /** Whether the old scores still count beside these. */
  boolean appliesTo(ScoreTable fresh) {
    return fresh.rarerClass() < ENOUGH && scores.rarerClass() > 0;
  }

  /**
   * By how many points the new dies score higher. Their mix of classes is ignored, since someone
   * may have picked them.
   */
  private double shift(ScoreTable fresh, boolean wholeScores) {
    RandomInterceptModel model = RandomInterceptFit.of(List.of(new BatchScores("", scores, true)));
    if (!model.rises()) {
      return 0;
    }
    double points =
        model.shift(new BatchScores("", fresh, false), DRIFT * fresh.rarerClass()).points();
    return wholeScores ? Math.rint(points) : points;
  }

  /** The new scores together with the old ones, which are weighted and shifted to their level. */
  ScoreTable mixed(ScoreTable fresh, boolean wholeScores) {
    double shift = shift(fresh, wholeScores);
    double weight =
        UNITS_PER_DIE
            * Math.min(1, WEIGHT / scores.rarerClass() / Math.max(1, fresh.rarerClass()))
            * (1 - fresh.rarerClass() / ENOUGH);
    double ceiling = Math.max(scores.highest(), fresh.highest());
    ScoreTable mixed = new ScoreTable();
    long defective = 0;
    long good = 0;
    // Rounding the running totals loses no die.
    for (ScoreTable.Count old : scores.counts()) {
      long moreDefective =
          Math.round(weight * (defective + old.defective())) - Math.round(weight * defective);
      long moreGood = Math.round(weight * (good + old.good())) - Math.round(weight * good);
      if (moreDefective + moreGood > 0) {
        mixed.add(
            new ScoreTable.Count(Math.min(old.score() + shift, ceiling), moreDefective, moreGood));
      }
      defective += old.defective();
      good += old.good();
    }
    for (ScoreTable.Count count : fresh.counts()) {
      mixed.add(
          new ScoreTable.Count(
              count.score(), UNITS_PER_DIE * count.defective(), UNITS_PER_DIE * count.good()));
    }
    return mixed;
  }

  /** The cutoff for old and new dies together. It stays unless another is clearly better. */
  double cutoff(Objective objective, ScoreTable fresh, Confusion others, boolean wholeScores) {
    ScoreTable mixed = mixed(fresh, wholeScores);
    Confusion rest = others.times(UNITS_PER_DIE);
    double best = objective.cutoff(mixed, rest);
    Confusion now = mixed.at(cutoff).plus(rest);
    double catchingMore = objective.gain(now.flagging(Math.min(now.fn(), MARGIN), 0));
    double scrappingFewer = objective.gain(now.flagging(0, -Math.min(now.fp(), MARGIN)));
    double toBeat = Math.max(catchingMore, objective.isBudget() ? -1 : scrappingFewer);
    boolean stays = objective.sweeps() && objective.gain(mixed.at(best).plus(rest)) <= toBeat;
    return stays ? cutoff : best;
  }
}
