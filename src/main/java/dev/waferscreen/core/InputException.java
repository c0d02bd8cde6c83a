package dev.waferscreen.core;

/** A mistake in the data or the settings. Its message names the cause and the mend. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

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

  /** What a failure says, short enough to stand inside a message. */
  public static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
