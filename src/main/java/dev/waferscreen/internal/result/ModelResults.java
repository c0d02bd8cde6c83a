package dev.waferscreen.internal.result;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.check.ModelDoubts;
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
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.ml.CicModel;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.ml.util.Identifiable;
import org.jspecify.annotations.Nullable;

/** Writes the result of a command that learns or applies a model. */
public final class ModelResults {
  private final Job job;
  private final OutputRequest output;
  private final ResultWriter writer;

  public ModelResults(
      Job job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.output = output;
    writer = new ResultWriter(job, prepared, output, out);
  }

  /**
   * Starts part average testing on the dies that the model is judged on, as a baseline. Unless
   * {@code --pat} says otherwise, it runs only {@code byDefault}.
   */
  public BackgroundTask<Optional<MethodResult>> baseline(
      Split split, MethodResult model, boolean byDefault) {
    if (!Objects.requireNonNullElse(output.pat(), byDefault) || model.judged().dies() == 0) {
      return new BackgroundTask<>(Optional::empty);
    }
    job.progress("Running part average testing");
    return new BackgroundTask<>(
        () ->
            Optional.of(
                MethodResult.baseline(
                    PatBaseline.of(split.dies(), model.judgedSubsets(), model.tunedOn()))));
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

  /** Writes the predictions, ink maps and STDF copies, and gathers what the page draws. */
  public ModelPictures predict(
      Split split, FittedModel model, Batching batching, Evaluation evaluation) throws IOException {
    Scoring scoring = Scoring.of(split.dies(), model);
    BatchesApart apart = BatchesApart.of(batching, evaluation);
    return writer.predict(
        scoring.dies(),
        () -> PredictionTable.of(scoring, model, output.reasons()),
        () ->
            new ModelPictures(
                TestHistograms.of(split, model, job.warnings()),
                WaferMaps.of(split.dies(), model, scoring.ownCutoffs(), apart, job.warnings())));
  }

  /** Judges the figures, writes the report, and gives the text for the terminal. */
  public String finish(
      FittedModel model,
      Batching batching,
      List<MethodResult> methods,
      @Nullable BatchGain gain,
      ModelFindings.@Nullable ShortlistResult shortlist,
      @Nullable ModelPictures pictures)
      throws IOException {
    ModelDoubts.checkFigures(methods, job.warnings());
    return writer.finish(
        ModelFindings.of(writer.runInfo(), model, batching, methods, gain, shortlist), pictures);
  }
}
