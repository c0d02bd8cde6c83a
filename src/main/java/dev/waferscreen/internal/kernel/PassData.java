package dev.waferscreen.internal.kernel;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** An RDD or a list that can be aggregated again and again. It keeps Spark out of the kernels. */
public interface PassData<I> {
  /** A function that travels to the executors with all that it captures. */
  interface Mapper<I, O> extends Function<I, O>, Serializable {}

  /** Changes a state by something, and travels likewise. */
  interface Step<S, T> extends BiConsumer<S, T>, Serializable {}

  /** One pass. */
  <S extends Aggregate<I, S>> S aggregate(Aggregate.Empty<S> empty);

  /**
   * One pass whose state is a plain value, such as a map, as in {@code Stream.collect}. Like an
   * {@link Aggregate}, it must merge exactly.
   */
  default <S> S collect(Aggregate.Empty<S> empty, Step<S, I> add, Step<S, S> merge) {
    return this.<Collecting<I, S>>aggregate(() -> new Collecting<>(empty.get(), add, merge)).state;
  }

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
