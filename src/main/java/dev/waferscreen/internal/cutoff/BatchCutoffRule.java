package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ConfidenceIntervals.Range;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;

/**
 * Gives each batch its cutoff. Without pooling, that is the best one for the batch's own dies. With
 * pooling, it is the anchor plus the batch's shift in the {@link RandomInterceptModel}, and moves
 * on towards the batch's own best cutoff as its labels grow.
 *
 * @param overall the cutoff of a batch that has none of its own
 * @param ceiling the highest score of any tuning die
 * @param anchor the best cutoff for all batches together, once each one's shift is taken off
 */
record BatchCutoffRule(
    TuneSettings settings,
    boolean wholeScores,
    double overall,
    double ceiling,
    RandomInterceptModel model,
    double anchor)
    implements Serializable {
  /** With n dies of its rarer class, a batch goes n / (n + 200) of the way to its best cutoff. */
  private static final double HALFWAY = 200;

  /** Batches that do not clearly differ may still differ by this much, in log odds. */
  private static final double UNSEEN_SPREAD = 0.25;

  BatchCutoffRule anchoredAt(double other) {
    return new BatchCutoffRule(settings, wholeScores, overall, ceiling, model, other);
  }

  boolean isOwn(BatchScores batch) {
    return settings.tunesAlone(batch.table())
        && (settings.pooling() == Pooling.NONE || model.batchesDiffer());
  }

  /** The batch's shift in points, rounded so that the shifted scores have few distinct values. */
  double shift(BatchScores batch) {
    double points = model.shift(batch, model.spread()).points();
    return wholeScores ? Math.rint(points) : Math.rint(points * 1024) / 1024;
  }

  double cutoff(BatchScores batch) {
    if (!isOwn(batch)) {
      return overall;
    }
    Objective objective = settings.objective();
    double cutoff =
        settings.pooling() == Pooling.AUTO
            ? reachable(pooled(batch), batch.table())
            : objective.cutoff(batch.table());
    return objective.rounded(cutoff, wholeScores);
  }

  private double pooled(BatchScores batch) {
    double pooled = anchor + shift(batch);
    double dies = batch.table().rarerClass();
    // A budget holds for the whole lot, and the anchor has spent all of it.
    if (dies == 0 || settings.objective().isBudget()) {
      return pooled;
    }
    double move = (settings.objective().cutoff(batch.table()) - pooled) * dies / (dies + HALFWAY);
    return !Double.isFinite(move) ? pooled : pooled + (wholeScores ? Math.rint(move) : move);
  }

  /**
   * A shift can push a cutoff above the highest score, where it flags nothing. It stays there only
   * if flagging the batch's dies at that score would scrap good ones and not pay.
   */
  private double reachable(double cutoff, ScoreTable dies) {
    if (cutoff <= ceiling || Double.isInfinite(cutoff)) {
      return cutoff;
    }
    Objective objective = settings.objective();
    Confusion top = dies.at(ceiling);
    boolean pays = !objective.isBudget() && objective.gain(top) > objective.gain(dies.at(cutoff));
    return top.fp() == 0 || pays ? ceiling : cutoff;
  }

  /**
   * The cutoff with its likely range, which reaches two standard errors to either side of the
   * pooled cutoff and always includes the cutoff itself.
   */
  Cutoffs.Batch of(BatchScores batch) {
    double cutoff = cutoff(batch);
    double low = Double.NaN;
    double high = Double.NaN;
    if (model.rises()
        && Double.isFinite(anchor + cutoff)
        && settings.objective().kind() != Objective.Kind.FIXED) {
      RandomInterceptModel.Shift shift =
          model.shift(batch, Math.max(model.spread(), UNSEEN_SPREAD));
      low = Math.min(cutoff, anchor + shift.points() - 2 * shift.error());
      high = Math.max(cutoff, anchor + shift.points() + 2 * shift.error());
    }
    Range likely = wholeScores ? new Range(Math.floor(low), Math.ceil(high)) : new Range(low, high);
    boolean own = settings.pooling() == Pooling.NONE ? isOwn(batch) : cutoff != overall;
    return new Cutoffs.Batch(batch.key(), cutoff, own, likely);
  }
}
