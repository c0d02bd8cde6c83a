package dev.waferscreen.internal.check;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.stats.StandingApart;
import dev.waferscreen.internal.stats.StandingApart.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The wafers or other batches of a model's result that stand apart from their lot, as {@link
 * StandingApart} finds them. Both sets hold sorted keys.
 *
 * @param lowYield those with far more dies that are labelled defective
 * @param manyFlags those with far more flagged dies
 */
public record BatchesApart(Set<String> lowYield, Set<String> manyFlags) {
  public static BatchesApart of(Batching batching, Evaluation evaluation) {
    int lotIndex = batching.columns().indexOf(DieColumn.LOT.column());
    List<Share> defects = new ArrayList<>();
    List<Share> flags = new ArrayList<>();
    for (Evaluation.Batch batch : evaluation.batches()) {
      String lot = lotIndex < 0 ? "" : KeyText.values(batch.key()).get(lotIndex);
      long labelled = batch.good() + batch.defective();
      long measured = batch.dies() - batch.notMeasured();
      if (!Double.isNaN(batch.goodShare())) {
        defects.add(new Share(batch.key(), lot, labelled, batch.defective(), 1));
      }
      if (measured > 0) {
        flags.add(new Share(batch.key(), lot, measured, batch.flagged(), 1));
      }
    }
    return new BatchesApart(keysApart(defects), keysApart(flags));
  }

  private static Set<String> keysApart(List<Share> shares) {
    Set<String> keys = new TreeSet<>(KeyText.ORDER);
    StandingApart.among(shares, List.of()).forEach(finding -> keys.add(finding.batch()));
    return keys;
  }

  public boolean contains(String key) {
    return lowYield.contains(key) || manyFlags.contains(key);
  }
}
