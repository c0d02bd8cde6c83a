package dev.waferscreen.cli;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Tells the user what went wrong when the exception is not ours.
 *
 * <p>This is the one place that reads the text of exceptions. Java, Hadoop and Spark report a full
 * disk and an unreadable file only in their messages. A message that is not recognized is reported
 * as a plain failure.
 */
final class Failures {
  private static final Pattern UNREADABLE =
      Pattern.compile(
          "(?:while reading file|Parquet column cannot be converted in file) (\\S+?)\\.?\\s");

  private static final Pattern FULL =
      Pattern.compile(
          "No space left on device|not enough space on the disk|(Disk quota|DiskSpace quota of .*"
              + " is) exceeded");

  private Failures() {}

  static boolean isFullDisk(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(cause -> FULL.matcher(String.valueOf(cause.getMessage())).find());
  }

  /**
   * The user's mistake behind a failed job, if any. Spark finds damage inside a Parquet file, or a
   * bad cast in {@code --where}, only once the job runs.
   */
  static Optional<InputException> mistake(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    String message = InputException.firstLine(root);
    Matcher file = UNREADABLE.matcher(String.valueOf(failure.getMessage()));
    if (file.find() && !(root instanceof Error)) {
      return Optional.of(
          Refusal.of(
              "Cannot read %s: it is damaged, or changed during the run (%s).",
              file.group(1), message));
    }

    return message.matches("\\[(CAST_INVALID_INPUT|DIVIDE_BY_ZERO)].*")
        ? Optional.of(Refusal.of("Cannot evaluate --where or a key on some die: %s", message))
        : Optional.empty();
  }

  /** The message for a failure that is no mistake of the user, with what to do next. */
  static String describe(Throwable failure) {
    if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
      return "Waferscreen ran out of memory. Give it more with --driver-memory, or on a cluster"
          + " with --executor-memory.";
    }
    if (isFullDisk(failure)) {
      return "Waferscreen failed: the disk is full, either that of --out or that of Spark's"
          + " temporary files. Nothing is lost: make room, and run the same command again.";
    }
    return "Waferscreen failed: "
        + ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("")
        + "\nFor the details, run it again with "
        + SparkSessions.LOG
        + "=warn in the environment.";
  }
}
