package dev.waferscreen.internal.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.ink.InkMapWriter;
import dev.waferscreen.internal.ink.Rebinning;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.prepare.InputLoader;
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
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.table.Table;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Fills the result folder of {@code run}, {@code score}, {@code screen} and their kin. */
public final class ResultWriter {
  private final Job job;
  private final InputLoader.Prepared prepared;
  private final OutputRequest output;
  private final OutputFolder out;
  private final @Nullable Rebinning copies;
  private final @Nullable InkMapWriter maps;
  private String copied = "";

  /** Refuses at once any ink maps or STDF copies that could not be written later. */
  public ResultWriter(
      Job job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
    this.job = job;
    this.prepared = prepared;
    this.output = output;
    this.out = out;
    copies = output.rebin() == null ? null : new Rebinning(job, prepared, output.rebin());
    maps =
        output.ink() == null ? null : new InkMapWriter(job, prepared, output.ink(), output.rebin());
  }

  Path path(String name) {
    return out.path(name);
  }

  /** How the page turns its maps. */
  private WaferLayout layout() {
    WaferLayout stated = prepared.lot().layout();
    return output.ink() == null ? stated : stated.completed(output.ink().layout());
  }

  /**
   * Writes the predictions, ink maps and STDF copies, and meanwhile gathers what the page draws.
   *
   * @param scored the dies with their predictions
   */
  public <P> P predict(DieTable scored, Supplier<Dataset<Row>> predictions, Supplier<P> drawing)
      throws IOException {
    job.progress("Writing predictions");
    try (BackgroundTask<P> pictures =
            new BackgroundTask<>(() -> scored.described("Drawing the report", drawing));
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

  /**
   * Writes the report of {@code screen}, puts the folder in place, and gives the terminal's text.
   */
  public String finish(ScreenFindings findings, ScreenPictures pictures) throws IOException {
    String page = ScreenPage.html(findings, pictures, layout());
    return TerminalSummary.of(findings)
        + commit(ScreenCsv.of(findings), ScreenJson.of(findings), page);
  }

  /** The same for a model. Without pictures there is no page. */
  String finish(ModelFindings findings, @Nullable ModelPictures pictures) throws IOException {
    String page = pictures == null ? null : ModelPage.html(findings, pictures, layout());
    return TerminalSummary.of(findings, page != null)
        + commit(ModelCsv.of(findings), ModelJson.of(findings), page);
  }

  /** Gives the lines that say where the result is. */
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
    return (copied.isEmpty() ? "" : copied + ": " + folder + "/" + Rebinning.FOLDER + "\n")
        + (page == null ? "Model: " + folder + "/model" : "Report: " + folder + "/report.html");
  }
}
