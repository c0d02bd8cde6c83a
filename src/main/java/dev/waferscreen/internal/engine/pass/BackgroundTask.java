package dev.waferscreen.internal.engine.pass;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Runs work in a thread of its own. Spark plans a query on one core, so two queries at a time keep
 * a small machine busy. Closing waits for the work, so that it cannot outlive a failure of its
 * caller.
 */
public final class BackgroundTask<T> implements AutoCloseable {
  private final CompletableFuture<T> result;

  /** The thread inherits the caller's Spark session and job description. */
  public BackgroundTask(Supplier<T> work) {
    result =
        CompletableFuture.supplyAsync(work, task -> new Thread(task, "waferscreen-beside").start());
  }

  /** Waits for the result, and throws whatever the work threw. */
  public T get() {
    try {
      return result.join();
    } catch (CompletionException e) {
      return ExceptionUtils.<T>rethrow(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public void close() {
    result.handle((unused, failure) -> true).join();
  }
}
