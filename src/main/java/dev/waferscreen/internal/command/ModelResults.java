package dev.waferscreen.internal.command;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.engine.SideBySide;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.outlier.PatBaseline;
import dev.waferscreen.internal.report.BatchFigures;
import dev.waferscreen.internal.report.Findings;
import dev.waferscreen.internal.report.Pictures;
import dev.waferscreen.internal.report.Report;
import dev.waferscreen.internal.report.SummaryText;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.write.OutputFolder;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The results of the commands that learn or apply a model. */
final class ModelResults {
  private final CommandContext job;
  private final OutputRequest output;
  private final ResultWriter writer;

  /** Refuses now what could not be written later. */
  ModelResults(
      CommandContext job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.output = output;
    writer = new ResultWriter(job, prepared, output, out);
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
    SavedModels.save(screen, job.spark(), writer.path(name));
  }

  /** Writes the predictions and what goes back to the floor, and gathers what the report draws. */
  Pictures predict(Split split, Screen screen, Batching batching, Evaluation evaluation)
      throws IOException {
    Scoring scoring = Scoring.of(split.dies(), screen);
    Set<String> apart = BatchFigures.standingOut(batching, evaluation).keySet();
    return writer.predict(
        scoring.dies(),
        () ->
            PredictionTable.of(
                scoring, screen, output.reasons() ? scoring.reasons(screen.scorer()) : null),
        () ->
            new Pictures(
                TestHistograms.of(split, screen, job.warnings()),
                WaferMaps.of(split.dies(), screen, scoring.ownCutoffs(), apart, job.warnings()),
                writer.layout()));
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
    return writer.finish(
        Report.of(new Findings(writer.run(), screen, batching, contenders, gain, fewer), pictures));
  }
}
