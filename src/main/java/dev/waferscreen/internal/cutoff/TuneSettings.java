package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.io.Serializable;

/**
 * The user's settings for choosing cutoffs. A batch needs {@code minBatchLabels} tuning dies of
 * each class for a cutoff of its own.
 */
public record TuneSettings(
    Objective objective, Batching batching, int minBatchLabels, Pooling pooling)
    implements Serializable {
  public static final TuneSettings DEFAULT =
      new TuneSettings(Objective.KAPPA, Batching.NONE, 1, Pooling.AUTO);

  public TuneSettings {
    Refusal.requireRange(Setting.MIN_BATCH_LABELS, minBatchLabels, 1, Integer.MAX_VALUE);
  }

  /**
   * Whether a batch with these tuning dies may get a cutoff of its own. With pooling, dies of one
   * class are enough, unless the user has raised the minimum.
   */
  public boolean tunesAlone(ScoreTable batch) {
    return !batching.isNone()
        && objective.kind() != Objective.Kind.FIXED
        && (batch.rarerClass() >= minBatchLabels
            || (pooling == Pooling.AUTO && minBatchLabels == 1 && batch.size() > 0));
  }

  public TuneSettings withBatching(Batching other) {
    return new TuneSettings(objective, other, minBatchLabels, pooling);
  }

  public TuneSettings with(Pooling other) {
    return new TuneSettings(objective, batching, minBatchLabels, other);
  }
}
