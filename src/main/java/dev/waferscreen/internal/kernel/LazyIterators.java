package dev.waferscreen.internal.kernel;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Iterators that do their work only as far as they are read. */
public final class LazyIterators {
  private LazyIterators() {}

  /** Like a lazy flatMap, but each call of {@code next} takes one or more items from the source. */
  public static <I, O> Iterator<O> lazily(Iterator<I> source, Function<Iterator<I>, List<O>> next) {
    return new Iterator<>() {
      private Iterator<O> made = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!made.hasNext() && source.hasNext()) {
          made = next.apply(source).iterator();
        }
        return made.hasNext();
      }

      @Override
      public O next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return made.next();
      }
    };
  }
}
