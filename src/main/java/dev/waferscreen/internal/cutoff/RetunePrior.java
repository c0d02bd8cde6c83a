package dev.waferscreen.internal.cutoff;

import java.io.Serializable;
import java.util.List;

/**
 * Where a retuning starts: the model's cutoff, and the scores that chose it. Those count beside the
 * new dies, and the more the fewer these are, so that a handful of labels cannot throw the cutoff
 * far.
 */
public record RetunePrior(double cutoff, ScoreTable scores) implements Serializable {
  /** The old scores weigh as this many dies of their rarer class, divided by the new such dies. */
  private static final double WEIGHT = 200;

  /** With this many new dies of each class, they weigh nothing. */
  private static final double ENOUGH = 100;

  /** By how much each such new die lets the log odds at a score drift, as a standard deviation. */
  private static final double DRIFT = 0.15;

  /** A mixed table counts in hundredths of a die. */
  private static final int GRAIN = 100;

  /** By so many errors another cutoff must be better: a die or two never move it. */
  private static final int MARGIN = 5 * GRAIN / 2;

  /** The start that a model gives to a tuning for an objective. */
  public static RetunePrior of(Cutoffs model, Objective objective) {
    ScoreTable scores = model.evidence();
    boolean same = objective.equals(model.settings().objective());
    return new RetunePrior(same ? model.overall() : objective.cutoff(scores), scores);
  }

  private static long rarer(ScoreTable table) {
    return Math.min(table.defective(), table.good());
  }

  /** Whether the old scores still count beside these. */
  boolean counts(ScoreTable fresh) {
    return rarer(fresh) < ENOUGH && rarer(scores) > 0;
  }

  /** By how many points the new dies lie higher. Their mix of classes may be anyone's choice. */
  private double shift(ScoreTable fresh, boolean whole) {
    OffsetCurve curve = OffsetFit.of(List.of(new BatchScores("", scores, true)));
    if (!curve.rises()) {
      return 0;
    }
    double points = curve.shift(new BatchScores("", fresh, false), DRIFT * rarer(fresh)).points();
    return whole ? Math.rint(points) : points;
  }

  /** The old scores, moved to where the new ones lie, and the new ones. */
  ScoreTable mixed(ScoreTable fresh, boolean whole) {
    double shift = shift(fresh, whole);
    double weight =
        GRAIN
            * Math.min(1, WEIGHT / rarer(scores) / Math.max(1, rarer(fresh)))
            * (1 - rarer(fresh) / ENOUGH);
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
    fresh
        .counts()
        .forEach(
            one ->
                mixed.add(
                    new ScoreTable.Count(
                        one.score(), GRAIN * one.defective(), GRAIN * one.good())));
    return mixed;
  }

  /** The cutoff for old and new dies together. It stays unless another is clearly better. */
  double cutoff(Objective objective, ScoreTable fresh, Confusion others, boolean whole) {
    ScoreTable mixed = mixed(fresh, whole);
    Confusion rest =
        new Confusion(
            GRAIN * others.tp(), GRAIN * others.fp(), GRAIN * others.tn(), GRAIN * others.fn());
    double best = objective.cutoff(mixed, rest);
    Confusion now = mixed.at(cutoff).plus(rest);
    long spared = Math.min(now.fp(), MARGIN);
    long caught = Math.min(now.fn(), MARGIN);
    double toBeat =
        Math.max(
            objective.gain(now.plus(new Confusion(caught, 0, 0, -caught))),
            objective.kind() == Objective.Kind.BUDGET
                ? -1
                : objective.gain(now.plus(new Confusion(0, -spared, spared, 0))));
    return objective.sweeps() && objective.gain(mixed.at(best).plus(rest)) <= toBeat
        ? cutoff
        : best;
  }
}
