package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.waferscreen.testing.Program;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs through the launcher that end badly, in a process of their own. */
class KilledRunIT {
  private static final Path LAUNCHER = Path.of("submit/waferscreen").toAbsolutePath();
  private static final Path LOT = Path.of("data-samples/lot").toAbsolutePath();

  /** A condition that no task gets past, so the run cannot end before it is killed. */
  private static final String STALL = "--where=reflect('java.lang.Thread','sleep',9999999L)=''";

  @TempDir Path folder;

  @Nested
  class ARunFromAnotherDirectory {
    @TempDir static Path here;
    private static String output;

    @BeforeAll
    static void run() throws Exception {
      output =
          Program.run(
              here, LAUNCHER, "run", LOT, "--method paper --out result --conf spark.task.cpus=1");
    }

    @Test
    void printsItsResultAndLittleElse() {
      assertThat(output).contains("On the holdout").doesNotContain("WARN", "INFO");
      assertThat(output.lines().count()).isLessThan(40);
    }

    @Test
    void keepsItsResultIfARunThatWouldReplaceItIsKilled() throws Exception {
      File summary = here.resolve("result/summary.json").toFile();
      String first = contentOf(summary);

      try (Program second =
          Program.start(here, Map.of(), LAUNCHER, "run", LOT, STALL, "--out result --overwrite")) {
        second.await("Reading 1 file");
      }

      assertThat(summary).hasContent(first);
      assertThat(summary.getParentFile().list())
          .as("the killed run had begun to write")
          .anyMatch(name -> name.contains("partial"));
    }
  }

  @Test
  void aTaskThatRunsOutOfMemoryIsNamedAsSuch() throws Exception {
    String greedy = "--where size(sequence(0,1000000000+x))>0 --driver-memory 1g --out result";
    try (Program screen = Program.start(folder, Map.of(), LAUNCHER, "screen", LOT, greedy)) {
      assertThat(screen.awaitExit(1)).contains("ran out of memory").doesNotContain("interrupted");
    }
  }
}
