package dev.waferscreen.internal.result;

import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.ink.InkMapWriter;
import dev.waferscreen.internal.ink.Rebinning;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.report.Report;
import dev.waferscreen.internal.report.Run;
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

  /** Refuses now what could not be written later. */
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
  public WaferLayout layout() {
    WaferLayout stated = prepared.lot().layout();
    return output.ink() == null ? stated : stated.completed(output.ink().layout());
  }

  /**
   * Writes the predictions and what goes back to the floor, while it gathers what the page draws.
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

  /** With the warnings so far. */
  public Run run() {
    return new Run(job.invocation(), prepared.summary(), job.versions(), job.warnings().list());
  }

  /** Writes the report, puts the folder in place, and gives the text for the terminal. */
  public String finish(Report report) throws IOException {
    for (Map.Entry<String, Table> table : report.tables().entrySet()) {
      out.write(table.getKey(), table.getValue());
    }
    out.write("summary.json", report.summary().toPrettyString() + "\n");
    if (report.page() != null) {
      out.write("report.html", report.page());
    }
    String place = out.commit();
    return report.terminal()
        + "\n\n"
        + (copied.isEmpty() ? "" : copied + ": " + place + "/" + Rebinning.FOLDER + "\n")
        + (report.page() == null
            ? "Model: " + place + "/model"
            : "Report: " + place + "/report.html");
  }
}
