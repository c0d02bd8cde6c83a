package dev.waferscreen.core;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A mistake in the data or the settings, as opposed to a failure of the program. Its message names
 * the cause and says what to do.
 */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** A mistake with its message. */
  public InputException(String message) {
    super(message);
  }

  /** A mistake with its message, and the failure that revealed it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Refuses a setting outside {@code [min, max]}. */
  public static void requireRange(String option, long value, long min, long max) {
    if (value < min || value > max) {
      throw new InputException(
          "Cannot use " + option + " " + value + ": it must be from " + min + " to " + max + ".");
    }
  }

  /** The first line of a failure's message, which is short enough to quote inside another. */
  public static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }

  /**
   * The mistake among a failure's causes, if there is one. Spark wraps what a task throws in an
   * exception of its own.
   */
  public static Optional<InputException> behind(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(20)
        .filter(InputException.class::isInstance)
        .map(InputException.class::cast)
        .findFirst();
  }

  /**
   * Runs a Spark job, and throws a mistake that one of its tasks found without Spark's wrapping.
   */
  public static <T> T unwrapped(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared.
      Optional<InputException> mistake = behind(e);
      if (mistake.isPresent()) {
        throw mistake.get();
      }
      throw e;
    }
  }
}
