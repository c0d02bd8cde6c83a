package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  private static Throwable inJob(String message, Throwable cause) {
    return new IllegalStateException("Job aborted: " + message, cause);
  }

  @Test
  void aFullDiskAndAFullHeapAreNamedWithWhatToDo() {
    assertThat(Failures.describe(inJob("", new IOException("No space left on device"))))
        .contains("the disk is full", "Nothing is lost");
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
  void aDamagedParquetFileIsTheUsersToMendButAFullHeapWhileReadingItIsNot() {
    String reading = "Encountered error while reading file /lots/a.parquet. Details";

    assertThat(Failures.mistake(inJob(reading, new IOException("bad page"))).orElseThrow())
        .hasMessage(
            "Cannot read /lots/a.parquet: it is damaged, or changed during the run (bad page).");
    assertThat(Failures.mistake(inJob(reading, new OutOfMemoryError()))).isEmpty();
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
