package dev.waferscreen.bench;

import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.SimulatedStdf;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** The import of 1 GB of simulated STDF in a 1 GB heap, beside pystdf, which only parses. */
final class StdfBenchmark {
  private static final int TESTS = 200;
  private static final int DIES_PER_WAFER = 2000;
  private static final String PYSTDF = "pystdf";

  private StdfBenchmark() {}

  /** pystdf gets a tenth of the bytes, since all of them would take it over ten minutes. */
  static void run(Path work, Markdown page) throws Exception {
    Path large = file(work, 1000);
    Path small = file(work, 100);
    Path table = work.resolve("table");
    Path ours = Path.of("submit/waferscreen");
    Path release = Processes.release(work);
    String parse =
        "import sys; from pystdf.IO import Parser; Parser(inp=open(sys.argv[1], 'rb')).parse()";
    Race race =
        new Race()
            .addOnce(PYSTDF, () -> Processes.run(Processes.PYTHON, List.of("-c", parse), small))
            .add("`import`", () -> command(ours, "import", large, table))
            .add(
                "`import` of release " + Processes.RELEASE,
                () -> command(release, "import", large, table))
            .addOnce(
                "`screen --rules pat`", () -> command(ours, "screen --rules pat", large, table))
            .addOnce(
                "The same with `--rebin 77`",
                () -> command(ours, "screen --rules pat --rebin 77", large, table))
            .run(0, 5);

    page.table("One file", "MB", "Seconds", "Times as many bytes a second as pystdf");
    double peer = Files.size(small) / race.median(PYSTDF);
    for (String name : race.names()) {
      long bytes = Files.size(name.equals(PYSTDF) ? small : large);
      page.row(
          name,
          Numbers.count(bytes / 1_000_000),
          race.seconds(name),
          Numbers.format("%.0f", bytes / race.median(name) / peer));
    }
  }

  /** Without shared classes, so that no launcher works in the background of another's run. */
  private static void command(Path launcher, String command, Path file, Path out)
      throws IOException, InterruptedException {
    FileUtils.deleteDirectory(out.toFile());
    Processes.run(
        "env WAFERSCREEN_SHARE_CLASSES=false",
        launcher,
        command,
        file,
        "--driver-memory=1g --out",
        out);
  }

  static Path file(Path work, long megabytes) throws IOException {
    Path file = work.resolve(megabytes + "MB.stdf");
    long wafer = SimulatedStdf.of(simulation(1)).length;
    try (OutputStream out = Files.newOutputStream(file)) {
      SimulatedStdf.write(simulation(megabytes * 1_000_000 / wafer + 1), out);
    }
    return file;
  }

  private static Simulation simulation(long wafers) {
    return new Simulation(
        wafers * DIES_PER_WAFER, TESTS, DIES_PER_WAFER, Simulation.Defects.MIXED, 0, 1, 0);
  }
}
