package dev.waferscreen.internal.kernel;

import java.util.List;

/**
 * Data that can be aggregated again and again, be it an RDD or a list. It keeps Spark out of the
 * code that learns.
 */
public interface PassData<I> {
  /** One pass. */
  <S extends Aggregate<I, S>> S aggregate(Aggregate.Empty<S> empty);

  static <I> PassData<I> of(List<I> items) {
    return new PassData<>() {
      @Override
      public <S extends Aggregate<I, S>> S aggregate(Aggregate.Empty<S> empty) {
        S state = empty.get();
        items.forEach(state::add);
        return state;
      }
    };
  }
}
