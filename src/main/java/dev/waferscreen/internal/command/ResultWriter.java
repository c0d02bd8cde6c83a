package dev.waferscreen.internal.command;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.domain.WaferLayout;
import dev.waferscreen.internal.engine.SideBySide;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.outlier.PatBaseline;
import dev.waferscreen.internal.report.BatchFigures;
import dev.waferscreen.internal.report.Findings;
import dev.waferscreen.internal.report.HtmlReport;
import dev.waferscreen.internal.report.Pictures;
import dev.waferscreen.internal.report.ResultTables;
import dev.waferscreen.internal.report.SummaryJson;
import dev.waferscreen.internal.report.SummaryText;
import dev.waferscreen.internal.report.TerminalText;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.write.OutputFolder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Fills a result folder. */
final class ResultWriter {
  private final CommandContext job;
  private final InputLoader.Prepared prepared;
  private final OutputRequest output;
  private final OutputFolder out;
  private final FloorFiles floor;

  /** Refuses now what could not be written later. */
  ResultWriter(
      CommandContext job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.prepared = prepared;
    this.output = output;
    this.out = out;
    floor = new FloorFiles(job, prepared, output);
  }

  /** PAT on the dies that the model is judged on, where it is asked for or {@code usual}. */
  SideBySide<Optional<Findings.Contender>> baseline(
      Split split, Findings.Contender model, boolean usual) {
    if (!Objects.requireNonNullElse(output.pat(), usual) || model.judged().dies() == 0) {
      return new SideBySide<>(Optional::empty);
    }
    job.step("Running part average testing");
    return new SideBySide<>(
        () -> {
          Evaluation pat = PatBaseline.of(split.dies(), model.judgedParts(), model.tunedOn());
          return Optional.of(new Findings.Contender(Findings.PAT, null, null, pat));
        });
  }

  void saveModel(String name, Screen screen) throws IOException {
    SavedModels.save(screen, job.spark(), out.path(name));
  }

  /** Writes the predictions and what goes back to the floor, and gathers what the report draws. */
  Pictures predict(Split split, Screen screen, Batching batching, Evaluation evaluation)
      throws IOException {
    job.step("Writing predictions");
    Scoring scoring = Scoring.of(split.dies(), screen);
    Set<String> apart = BatchFigures.standingOut(batching, evaluation).keySet();
    Supplier<Pictures> drawing = () -> pictures(split, screen, scoring, apart);
    try (SideBySide<Pictures> pictures =
            new SideBySide<>(() -> split.dies().described("Drawing the report", drawing));
        SideBySide<Path> predictions = new SideBySide<>(() -> writePredictions(scoring, screen))) {
      floor.write(scoring.dies(), out);
      predictions.get();
      job.step("Drawing the report");
      return pictures.get();
    }
  }

  private Path writePredictions(Scoring scoring, Screen screen) {
    Path folder = out.path("predictions");
    PredictionTable.of(scoring, screen, output.reasons() ? scoring.reasons(screen.scorer()) : null)
        .write()
        .parquet(folder.toString());
    return folder;
  }

  private Pictures pictures(Split split, Screen screen, Scoring scoring, Set<String> apart) {
    WaferLayout stated = prepared.lot().layout();

    return new Pictures(
        TestHistograms.of(split, screen, job.warnings()),
        WaferMaps.of(split.dies(), screen, scoring.ownCutoffs(), apart, job.warnings()),
        output.ink() == null ? stated : stated.completed(output.ink().layout()));
  }

  /** Writes the tables, the summary and any report, and puts the folder in place. */
  String finish(
      Screen screen,
      Batching batching,
      List<Findings.Contender> contenders,
      @Nullable BatchGain gain,
      Findings.@Nullable Fewer fewer,
      @Nullable Pictures pictures)
      throws IOException {
    SummaryText.doubts(contenders, job.warnings());
    Findings findings =
        new Findings(
            job.invocation(),
            prepared.summary(),
            job.versions(),
            screen,
            batching,
            contenders,
            gain,
            fewer,
            job.warnings().list());
    for (Map.Entry<String, Table> table : ResultTables.of(findings).entrySet()) {
      out.write(table.getKey(), table.getValue());
    }
    out.write("summary.json", SummaryJson.of(findings).toPrettyString() + "\n");
    if (pictures != null) {
      out.write("report.html", HtmlReport.html(findings, pictures));
    }
    String place = out.commit();
    return TerminalText.summary(findings)
        + "\n\n"
        + floor.summary(place)
        + (pictures == null ? "Model: " + place + "/model" : "Report: " + place + "/report.html");
  }
}
