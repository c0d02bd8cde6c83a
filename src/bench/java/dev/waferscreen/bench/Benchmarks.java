package dev.waferscreen.bench;

import dev.waferscreen.internal.message.Choices;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The sections in docs/benchmarks that are measured from Java. src/bench/run calls this. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes a section, the folder of the real data, a folder to work in, and the file to write. */
  public static void main(String[] args) throws Exception {
    Path work = Path.of(args[2]);
    Markdown page = new Markdown();
    QualityBenchmark quality = new QualityBenchmark(Path.of(args[1]), work, page);
    SimulatedLots lots = new SimulatedLots(work);
    CommandBenchmark commands = new CommandBenchmark(lots, work, page);
    SpeedBenchmark speed = new SpeedBenchmark(lots, page);
    Map<String, Race.Work> sections =
        Map.ofEntries(
            Map.entry("tables", quality::tables),
            Map.entry("few", quality::few),
            Map.entry("wafers", quality::wafers),
            Map.entry("simulated", () -> PlacesBenchmark.run(page)),
            Map.entry("cutoffs", () -> CutoffBenchmark.run(page)),
            Map.entry("patterns", () -> PatternBenchmark.run(Path.of(args[1]), page)),
            Map.entry("train", () -> MapModels.train(Path.of(args[1]))),
            Map.entry("small", commands::small),
            Map.entry("large", commands::large),
            Map.entry("sizes", commands::sizes),
            Map.entry("passes", speed::passes),
            Map.entry("peers", speed::againstPeers),
            Map.entry("source", new SourceBenchmark(lots, page)::run),
            Map.entry("stdf", () -> StdfBenchmark.run(work, page)),
            Map.entry("limits", () -> LimitsBenchmark.run(page)));

    sections.get(Choices.find("the section", args[0], sections.keySet())).run();
    Files.writeString(Path.of(args[3]), page.toString());
  }
}
