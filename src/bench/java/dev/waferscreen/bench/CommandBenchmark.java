package dev.waferscreen.bench;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.testing.SimulatedStdf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whole commands, as users time them. */
record CommandBenchmark(SimulatedLots lots, Path work, Markdown page) {
  /** The earlier release to compare with. */
  private static final String SCRIPT = "the script";

  private static final String SAMPLE = "data-samples/lot";
  private static final List<String> COMMANDS =
      List.of("run", "run --method paper", "run --method joint", "screen");

  /** The first round is not timed, so that the launcher has shared its classes. */
  void small() throws Exception {
    againstTheScript(SAMPLE).run(1, 3).speeds(page, "The sample lot, 9,000 x 48", SCRIPT);

    Path wafer =
        Files.write(
            work.resolve("wafer.stdf"),
            SimulatedStdf.of(new Simulation(600, 48, 600, Simulation.Defects.MIXED, 0, 3, 0)));
    Path model = work.resolve("model");
    Processes.run(Processes.release(work), "fit", wafer, "--overwrite --out", model);
    List<String> score = Cli.words("score", wafer, "--model", model, "--ink-maps", out());
    Path release = Processes.release(work);
    new Race()
        .add("release " + Processes.RELEASE, () -> Processes.run(release, score))
        .add("`score --ink-maps`", () -> Processes.waferscreen(score))
        .run(1, 3)
        .speeds(page, "One STDF wafer, 600 x 48", "release " + Processes.RELEASE);
  }

  /** One round, as each command takes minutes. */
  void large() throws Exception {
    String lot = lots.of(1_000_000);
    for (String command : List.of("run", "screen")) {
      Processes.waferscreen(command, SAMPLE, out());
      Processes.awaitSharedClasses();
    }
    againstTheScript(lot).run(0, 1).speeds(page, "1,000,000 x 500", SCRIPT);
  }

  /** Shapes that strain the memory. The point is that each finishes. */
  void sizes() throws Exception {
    page.table("Dies x tests", "Command, in a 2 GB heap", "Seconds");
    inSmallHeap("2,000,000 x 500", lots.of(2_000_000), "run", "fit --method joint");
    inSmallHeap("6,000 x 10,000", lots.of(6000, 10_000, 600), "run");
    inSmallHeap("3,000,000 x 20, on 100,000 wafers", lots.of(3_000_000, 20, 30), "run --holdout 0");
  }

  private void inSmallHeap(String shape, String lot, String... commands) throws Exception {
    Race race = new Race();
    for (String command : commands) {
      race.add(
          "`" + command + "`",
          () -> Processes.waferscreen(command, List.of(lot), "--driver-memory=2g", out()));
    }
    race.run(0, 1).names().forEach(name -> page.row(shape, name, race.seconds(name)));
  }

  private Race againstTheScript(String lot) throws IOException, InterruptedException {
    Race race = new Race();
    race.add(
        SCRIPT, () -> Processes.python("script.py", List.of(lot), work.resolve("scores.parquet")));
    for (String command : COMMANDS) {
      race.add("`" + command + "`", () -> Processes.waferscreen(command, List.of(lot), out()));
    }
    Path release = Processes.release(work);
    return race.add(
        "`run` of release " + Processes.RELEASE,
        () -> Processes.run(release, "run", List.of(lot), out()));
  }

  private List<String> out() {
    return Cli.words("--overwrite --out", work.resolve("result"));
  }
}
