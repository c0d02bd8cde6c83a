package dev.waferscreen.internal.kernel;

import java.io.Serializable;
import java.util.function.Supplier;

/**
 * A small state that one pass over the dies fills, like Spark's {@code Aggregator}. Merging is
 * exact, so the result depends neither on the order of the dies nor on how they are partitioned.
 *
 * @param <I> what the pass reads
 * @param <S> the state's own type
 */
public interface Aggregate<I, S> extends Serializable {
  /** Makes an empty state, on the driver or on an executor. */
  interface Empty<S> extends Supplier<S>, Serializable {}

  void add(I input);

  /** Adds another state to this one, and returns this one. */
  S merge(S other);
}
