package dev.waferscreen.internal.result;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.format.SavedModelFormat;
import dev.waferscreen.internal.outlier.PatBaseline;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.report.BatchFigures;
import dev.waferscreen.internal.report.Findings;
import dev.waferscreen.internal.report.Pictures;
import dev.waferscreen.internal.report.Report;
import dev.waferscreen.internal.report.SummaryText;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.ml.CicModel;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.ml.util.Identifiable;
import org.jspecify.annotations.Nullable;

/** The results of the commands that learn or apply a model. */
public final class ModelResults {
  private final Job job;
  private final OutputRequest output;
  private final ResultWriter writer;

  /** Refuses now what could not be written later. */
  public ModelResults(
      Job job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.output = output;
    writer = new ResultWriter(job, prepared, output, out);
  }

  /** PAT on the dies that the model is judged on, where it is asked for or {@code usual}. */
  public BackgroundTask<Optional<Findings.Contender>> baseline(
      Split split, Findings.Contender model, boolean usual) {
    if (!Objects.requireNonNullElse(output.pat(), usual) || model.judged().dies() == 0) {
      return new BackgroundTask<>(Optional::empty);
    }
    job.progress("Running part average testing");
    return new BackgroundTask<>(
        () -> {
          Evaluation pat = PatBaseline.of(split.dies(), model.judgedParts(), model.tunedOn());
          return Optional.of(new Findings.Contender(Findings.PAT, null, null, pat));
        });
  }

  /** Saves a model as the MLlib stage that scores with it, with the Params that retune it alike. */
  public void saveModel(String name, FittedModel model) throws IOException {
    TuneSettings tuning = model.cutoffs().settings();
    // A CicModel has no public constructor, so it is made as a loaded one is.
    CicModel stage =
        ((ModelFiles.Reader<CicModel>) CicModel.read())
            .build(Identifiable.randomUID("cicModel"), SavedModelFormat.write(model))
            .setObjective(tuning.objective().toString())
            .setBatchCols(tuning.batching().columns().toArray(String[]::new))
            .setBatchSize(tuning.batching().size())
            .setMinBatchLabels(tuning.minBatchLabels());
    stage.set(stage.inputCols(), model.inputs().tests().toArray(String[]::new));
    stage.write().session(job.spark()).save(writer.path(name).toString());
  }

  /** Writes the predictions and what goes back to the floor, and gathers what the report draws. */
  public Pictures predict(Split split, FittedModel model, Batching batching, Evaluation evaluation)
      throws IOException {
    Scoring scoring = Scoring.of(split.dies(), model);
    Set<String> apart = BatchFigures.standingOut(batching, evaluation).keySet();
    return writer.predict(
        scoring.dies(),
        () ->
            PredictionTable.of(
                scoring, model, output.reasons() ? scoring.reasons(model.scorer()) : null),
        () ->
            new Pictures(
                TestHistograms.of(split, model, job.warnings()),
                WaferMaps.of(split.dies(), model, scoring.ownCutoffs(), apart, job.warnings()),
                writer.layout()));
  }

  /** Writes the tables, the summary and any report, and puts the folder in place. */
  public String finish(
      FittedModel model,
      Batching batching,
      List<Findings.Contender> contenders,
      @Nullable BatchGain gain,
      Findings.@Nullable ShortlistResult fewer,
      @Nullable Pictures pictures)
      throws IOException {
    SummaryText.doubts(contenders, job.warnings());
    return writer.finish(
        Report.of(new Findings(writer.run(), model, batching, contenders, gain, fewer), pictures));
  }
}
