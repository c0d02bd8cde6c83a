package dev.waferscreen.internal.command;

import dev.waferscreen.internal.domain.WaferLayout;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.SideBySide;
import dev.waferscreen.internal.report.Report;
import dev.waferscreen.internal.report.Run;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.write.OutputFolder;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Fills the result folder of {@code run}, {@code score}, {@code screen} and their kin. */
final class ResultWriter {
  private final CommandContext job;
  private final InputLoader.Prepared prepared;
  private final OutputRequest output;
  private final OutputFolder out;
  private final @Nullable Rebinning copies;
  private final @Nullable InkMapWriter maps;
  private String copied = "";

  /** Refuses now what could not be written later. */
  ResultWriter(
      CommandContext job, InputLoader.Prepared prepared, OutputRequest output, OutputFolder out) {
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
  WaferLayout layout() {
    WaferLayout stated = prepared.lot().layout();
    return output.ink() == null ? stated : stated.completed(output.ink().layout());
  }

  /**
   * Writes the predictions and what goes back to the floor, while it gathers what the page draws.
   *
   * @param scored the dies with their predictions
   */
  <P> P predict(DieTable scored, Supplier<Dataset<Row>> predictions, Supplier<P> drawing)
      throws IOException {
    job.step("Writing predictions");
    try (SideBySide<P> pictures =
            new SideBySide<>(() -> scored.described("Drawing the report", drawing));
        SideBySide<Path> written =
            new SideBySide<>(() -> write("predictions", predictions.get()))) {
      if (maps != null) {
        job.step("Writing ink maps");
        maps.write(scored, out);
      }
      if (copies != null) {
        job.step("Copying the STDF files");
        copied = copies.write(scored, out);
      }
      written.get();
      job.step("Drawing the report");
      return pictures.get();
    }
  }

  Path write(String name, Dataset<Row> table) {
    table.write().parquet(out.path(name).toString());
    return out.path(name);
  }

  /** With the warnings so far. */
  Run run() {
    return new Run(job.invocation(), prepared.summary(), job.versions(), job.warnings().list());
  }

  /** Writes the report, puts the folder in place, and gives the text for the terminal. */
  String finish(Report report) throws IOException {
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
