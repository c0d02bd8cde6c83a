package dev.waferscreen.internal.engine.pass;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Work that runs in a thread of its own. Spark plans on one core, so two pieces of work keep a
 * small machine busy. Closing waits for the work, so that none outlives a failure of its caller.
 */
public final class BackgroundTask<T> implements AutoCloseable {
  private final CompletableFuture<T> result;

  /** The thread inherits the caller's Spark session and job description. */
  public BackgroundTask(Supplier<T> work) {
    result =
        CompletableFuture.supplyAsync(work, task -> new Thread(task, "waferscreen-beside").start());
  }

  /** The result, or else what the work threw. */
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
