package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  private static final String READING =
      "Encountered error while reading file /lots/a.parquet. Details";

  private static Throwable inJob(String message, Throwable cause) {
    return new IllegalStateException("Job aborted: " + message, cause);
  }

  @Test
  void aFullDiskIsNamedWithWhatToDo() {
    assertThat(Failures.describe(inJob("", new IOException("No space left on device"))))
        .contains("the disk is full", "Nothing is lost");
  }

  @Test
  void aFullHeapIsNamedWithWhatToDo() {
    assertThat(Failures.describe(inJob("", new OutOfMemoryError()))).contains("--driver-memory");
  }

  @Test
  void anyOtherFailureGivesItsRootCauseAndTheWayToTheLog() {
    assertThat(
            Failures.describe(inJob("", new IOException("Connection reset\n\tat somewhere")))
                .lines())
        .containsExactly(
            "Waferscreen failed: IOException: Connection reset",
            "For the details, run it again with WAFERSCREEN_LOG=warn in the environment.");
  }

  @Test
  void aDamagedParquetFileIsTheUsersMistake() {

    assertThat(Failures.mistake(inJob(READING, new IOException("bad page"))).orElseThrow())
        .hasMessage(
            "Cannot read /lots/a.parquet: it is damaged, or changed during the run (bad page).");
  }

  @Test
  void aFullHeapWhileReadingAFileIsNotTheUsersMistake() {
    assertThat(Failures.mistake(inJob(READING, new OutOfMemoryError()))).isEmpty();
  }

  @Test
  void aConditionThatFailsOnSomeDieIsTheUsersToMend() {
    assertThat(
            Failures.mistake(
                    inJob("", new ArithmeticException("[DIVIDE_BY_ZERO] Division by zero")))
                .orElseThrow())
        .hasMessageStartingWith("Cannot evaluate --where");
  }
}
