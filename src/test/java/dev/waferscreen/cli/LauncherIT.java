package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.waferscreen.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  private static final Path LAUNCHER = Path.of("submit/waferscreen").toAbsolutePath();
  private static final Path LOT = Path.of("data-samples/lot").toAbsolutePath();
  @TempDir Path folder;

  @Test
  void runsQuietlyFromAnyDirectoryAndAKilledRunHarmsNoResult() throws Exception {
    String output =
        Program.run(
            folder, LAUNCHER, "run", LOT, "--method paper --out result --conf spark.task.cpus=1");
    File summary = folder.resolve("result/summary.json").toFile();
    String first = contentOf(summary);

    assertThat(output).contains("On the holdout").doesNotContain("WARN", "INFO");
    assertThat(output.lines().count()).isLessThan(40);
    try (Program second =
        Program.start(
            folder,
            Map.of(),
            LAUNCHER,
            "run",
            LOT,
            "--method paper --seed 2 --out result --overwrite")) {
      second.await("Writing predictions");
    }
    assertThat(summary).hasContent(first);
  }

  @Test
  void endsAMistakeWithExitCodeTwo() throws Exception {
    try (Program program = Program.start(folder, Map.of(), LAUNCHER, "run nowhere")) {
      assertThat(program.awaitExit(2)).contains("--out");
    }
  }

  @Test
  void theJarHoldsNoClassThatCanClashWithAClusters() throws IOException {
    try (ZipFile jar = new ZipFile("target/waferscreen.jar")) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("dev/waferscreen/shaded/picocli/CommandLine.class")
          .allMatch(name -> name.startsWith("dev/waferscreen/"));
    }
  }
}
