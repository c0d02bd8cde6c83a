package dev.waferscreen.job;

import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.WaferLayout;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Evaluation;
import dev.waferscreen.core.table.Table;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.out.OutputFolder;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.ml.Models;
import dev.waferscreen.ml.fit.Baseline;
import dev.waferscreen.ml.fit.Scoring;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.report.Findings;
import dev.waferscreen.report.Pictures;
import dev.waferscreen.report.Report;
import dev.waferscreen.report.ResultTables;
import dev.waferscreen.report.Summary;
import dev.waferscreen.report.Terminal;
import dev.waferscreen.report.TestPicture;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Fills a result folder. */
final class Results {
  private final Job job;
  private final Preparation.Prepared prepared;
  private final Output output;
  private final OutputFolder out;
  private final WaferLayout layout;
  private @Nullable Pictures pictures;

  /** Refuses now what could not be written later. */
  Results(Job job, Preparation.Prepared prepared, Output output, OutputFolder out) {
    this.job = job;
    this.prepared = prepared;
    this.output = output;
    this.out = out;
    DieKey key = prepared.dies().key();
    WaferLayout stated =
        key.hasCoordinates()
            ? Columns.layout(prepared.lot().table().schema().apply(key.x()))
            : WaferLayout.UNKNOWN;
    layout = output.ink() == null ? stated : output.ink().or(stated);
    if (output.ink() != null) {
      Inking.check(key, layout);
    }
  }

  /** PAT on the dies that the model is judged on, where it is asked for or {@code usual}. */
  Optional<Findings.Contender> baseline(Split split, Findings.Contender model, boolean usual) {
    if (!Objects.requireNonNullElse(output.pat(), usual) || model.judged().dies() == 0) {
      return Optional.empty();
    }
    job.step("Running part average testing");
    Optional<Evaluation> evaluation =
        Baseline.of(split.dies(), model.judgedParts(), model.tunedOn());
    if (evaluation.isEmpty()) {
      job.warn(
          "The PAT baseline is left out: it needs more than "
              + Numbers.count(Limits.NORMS)
              + " medians (wafers times tests).");
    }
    return evaluation.map(pat -> new Findings.Contender(Findings.PAT, null, null, pat));
  }

  void saveModel(String name, Screen screen) throws IOException {
    Models.of(screen).write().session(job.spark).save(out.path(name).toString());
  }

  /** Writes the predictions and the ink maps, and gathers what the report draws. */
  void predict(Split split, Screen screen) {
    job.step("Writing predictions");
    Scoring scoring = Scoring.of(split.dies(), screen);
    Dataset<Row> table =
        Predictions.of(scoring, screen, output.reasons() ? scoring.reasons(screen.scorer()) : null);
    Path folder = out.path("predictions");
    table.write().parquet(folder.toString());
    if (output.ink() != null) {
      job.step("Writing ink maps");
      Inking.write(job, prepared, scoring.dies(), layout, out.path("ink"));
    }
    job.step("Drawing the report");
    List<TestPicture> tests = TestPictures.of(split, screen, job::warn);
    Dataset<Row> written = job.spark.read().schema(table.schema()).parquet(Places.literal(folder));
    pictures =
        new Pictures(
            tests,
            split.dies().key().hasCoordinates()
                ? WaferPictures.of(written, split.dies().key())
                : null,
            layout);
  }

  /** Writes the tables, the summary and any report, and puts the folder in place. */
  String finish(
      Screen screen,
      Batching batching,
      List<Findings.Contender> contenders,
      Findings.@Nullable Fewer fewer)
      throws IOException {
    Findings findings =
        new Findings(
            job.invocation,
            job.input,
            job.versions(),
            screen,
            batching,
            contenders,
            fewer,
            job.warnings());
    for (Map.Entry<String, Table> table : ResultTables.of(findings).entrySet()) {
      out.write(table.getKey(), table.getValue());
    }
    out.write("summary.json", Summary.of(findings).toPrettyString() + "\n");
    if (pictures != null) {
      out.write("report.html", Report.html(findings, pictures));
    }
    String place = out.commit();
    return Terminal.summary(findings)
        + "\n\n"
        + (pictures == null ? "Model: " + place + "/model" : "Report: " + place + "/report.html");
  }
}
