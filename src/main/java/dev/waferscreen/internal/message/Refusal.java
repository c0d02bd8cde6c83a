package dev.waferscreen.internal.message;

import dev.waferscreen.core.InputException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A user's mistake. Its message is worded for a command, and a stage asks for the other {@link
 * Wording} through {@link #namingParams}.
 */
public final class Refusal extends InputException {

  private final Wording wording;

  private Refusal(Wording wording) {
    super(wording.forCommand());
    this.wording = wording;
  }

  /** Takes a format and its values, as {@link Wording#of} does. */
  public static Refusal of(String format, @Nullable Object... values) {
    return new Refusal(Wording.of(format, values));
  }

  /** The same, with the failure that revealed the mistake. */
  public static Refusal after(
      @Nullable Throwable cause, String format, @Nullable Object... values) {
    Refusal refusal = of(format, values);
    refusal.initCause(cause);
    return refusal;
  }

  /** Refuses a value outside {@code [min, max]}. */
  public static void requireRange(Setting setting, long value, long min, long max) {
    if (value < min || value > max) {
      throw of("Cannot use %s %d: it must be from %d to %d.", setting, value, min, max);
    }
  }

  /** Does the work of a stage, whose refusals then name Params in place of options. */
  public static <T> T namingParams(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal refusal) {
      InputException forStage = new InputException(refusal.wording.forStage());
      forStage.initCause(refusal.getCause());
      forStage.setStackTrace(refusal.getStackTrace());
      throw forStage;
    }
  }
}
