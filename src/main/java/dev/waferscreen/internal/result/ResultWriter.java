package dev.waferscreen.internal.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.ink.InkMapWriter;
import dev.waferscreen.internal.ink.Rebinning;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.format.SavedModelFormat;
import dev.waferscreen.internal.outlier.PatBaseline;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.file.ModelCsv;
import dev.waferscreen.internal.report.file.ModelJson;
import dev.waferscreen.internal.report.file.ScreenCsv;
import dev.waferscreen.internal.report.file.ScreenJson;
import dev.waferscreen.internal.report.html.ModelPage;
import dev.waferscreen.internal.report.html.ScreenPage;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.report.picture.ScreenPictures;
import dev.waferscreen.internal.report.text.TerminalSummary;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.ml.CicModel;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Fills the result folder of every command that has a summary.json. */
public final class ResultWriter {
  private final Job job;
  private final PreparedInput prepared;
  private final OutputRequest output;
  private final OutputFolder out;
  private final @Nullable Rebinning copies;
  private final @Nullable InkMapWriter maps;
  private String copied = "";

  /** Refuses at once any ink maps or STDF copies that could not be written later. */
  public ResultWriter(Job job, PreparedInput prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.prepared = prepared;
    this.output = output;
    this.out = out;
    copies = output.rebin() == null ? null : new Rebinning(job, prepared, output.rebin());
    maps =
        output.ink() == null ? null : new InkMapWriter(job, prepared, output.ink(), output.rebin());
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
    stage.write().session(job.spark()).save(out.path(name).toString());
  }

  /** Writes what a model predicts, and gives the pictures for its page. */
  public ModelPictures writePredictions(
      Split split, FittedModel model, Batching batching, Evaluation evaluation) throws IOException {
    Scoring scoring = Scoring.of(split.dies(), model);
    BatchesApart apart = BatchesApart.of(batching, evaluation);
    return writePredictions(
        scoring.dies(),
        () -> PredictionTable.of(scoring, model, output.reasons()),
        () ->
            new ModelPictures(
                TestHistograms.of(split, model, job.warnings()),
                WaferMaps.of(split.dies(), model, scoring.ownCutoffs(), apart, job.warnings())));
  }

  /** Writes predictions, ink maps and STDF copies, and meanwhile gathers what the page draws. */
  public <P> P writePredictions(
      DieTable scored, Supplier<Dataset<Row>> predictions, Supplier<P> drawing) throws IOException {
    job.progress("Writing predictions");
    try (BackgroundTask<P> pictures =
            new BackgroundTask<>(() -> scored.withJobDescription("Drawing the report", drawing));
        BackgroundTask<Path> written =
            new BackgroundTask<>(() -> write("predictions", predictions.get()))) {
      if (maps != null) {
        job.progress("Writing ink maps");
        maps.write(scored, out);
      }
      if (copies != null) {
        job.progress("Copying the STDF files");
        copied = copies.write(scored, out);
      }
      written.get();
      job.progress("Drawing the report");
      return pictures.get();
    }
  }

  public Path write(String name, Dataset<Row> table) {
    table.write().parquet(out.path(name).toString());
    return out.path(name);
  }

  /** Call it last, since it takes the warnings that there are so far. */
  public RunInfo runInfo() {
    return new RunInfo(job.invocation(), prepared.summary(), job.versions(), job.warnings().list());
  }

  /** Writes a model's report, with a page if there are pictures, and gives the terminal's text. */
  public String finish(ModelFindings findings, @Nullable ModelPictures pictures)
      throws IOException {
    String page = pictures == null ? null : ModelPage.html(findings, pictures, layout());
    return TerminalSummary.of(findings, page != null)
        + commit(ModelCsv.of(findings), ModelJson.of(findings), page);
  }

  /** Writes the report of {@code screen}, and gives the terminal's text. */
  public String finish(ScreenFindings findings, ScreenPictures pictures) throws IOException {
    String page = ScreenPage.html(findings, pictures, layout());
    return TerminalSummary.of(findings)
        + commit(ScreenCsv.of(findings), ScreenJson.of(findings), page);
  }

  private WaferLayout layout() {
    WaferLayout stated = prepared.kept().layout();
    return output.ink() == null ? stated : stated.withOptions(output.ink().layout());
  }

  /** Puts the folder in place, and gives the lines that say where it is. */
  private String commit(Map<String, Table> tables, ObjectNode summary, @Nullable String page)
      throws IOException {
    for (Map.Entry<String, Table> table : tables.entrySet()) {
      out.write(table.getKey(), table.getValue());
    }
    out.write("summary.json", summary.toPrettyString() + "\n");
    if (page != null) {
      out.write("report.html", page);
    }
    String folder = out.commit();
    return (maps == null ? "" : "Ink maps: " + folder + "/ink\n")
        + (copied.isEmpty() ? "" : copied + ": " + folder + "/" + Rebinning.FOLDER + "\n")
        + (page == null ? "Model: " + folder + "/model" : "Report: " + folder + "/report.html");
  }
}
