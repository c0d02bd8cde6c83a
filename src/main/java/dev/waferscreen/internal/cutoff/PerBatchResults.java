package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import java.io.Serializable;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Applies a function to each batch where its scores are, and collects the results. */
final class PerBatchResults<R> implements Aggregate<BatchScores, PerBatchResults<R>> {
  private static final long serialVersionUID = 1L;

  interface Each<R> extends Function<BatchScores, R>, Serializable {}

  private final transient Each<R> summary;
  private final TreeMap<String, R> byKey = new TreeMap<>(KeyText.ORDER);

  private PerBatchResults(Each<R> summary) {
    this.summary = summary;
  }

  /** A result for each batch, in the natural order of their keys. */
  static <R> SortedMap<String, R> of(PassData<BatchScores> batches, Each<R> summary) {
    return batches.aggregate(() -> new PerBatchResults<>(summary)).byKey;
  }

  @Override
  public void add(BatchScores batch) {
    byKey.put(batch.key(), summary.apply(batch));
  }

  @Override
  public PerBatchResults<R> merge(PerBatchResults<R> other) {
    byKey.putAll(other.byKey);
    return this;
  }
}
