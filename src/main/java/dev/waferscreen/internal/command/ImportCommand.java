package dev.waferscreen.internal.command;

import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.report.text.TerminalText;
import dev.waferscreen.internal.store.LotTable;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/** The {@code import} command: adds tester files to a lot table, which is faster to read. */
public final class ImportCommand {
  private ImportCommand() {}

  /** The files to read, and the folder of the lot table. */
  public record Request(List<String> inputs, ReadOptions read, String folder) {}

  public static String run(Job job, Request request) throws IOException {
    ReadOptions options = request.read;
    List<InputFile> sources = job.sources(request.inputs);
    Path folder = HadoopPaths.of(request.folder, job.hadoop());
    for (InputFile source : sources) {
      if (source.format() == InputFile.Format.PARQUET) {
        throw Refusal.of(
            "Cannot import %s: it is Parquet already, which every command reads as it is.",
            source.name());
      }
      if (source.format() != InputFile.Format.TABLE
          && HadoopPaths.isWithin(source.path(), folder)) {
        throw Refusal.of(
            "Cannot import %s: it lies in the table's own folder. Choose another --out.",
            source.name());
      }
    }
    try (LotTable table = new LotTable(job.spark(), request.folder)) {
      job.reading(sources);
      RawDies rows = LotReader.rows(job.spark(), sources, options, job.warnings());
      if (sources.stream().anyMatch(source -> source.format() != InputFile.Format.STDF)) {
        new VerdictDoubts(rows, options, Set.of()).warn(job.warnings());
      }
      RawDies parts = LotReader.parts(rows, options);
      LotReader.requireNamedColumns(options, List.of(parts));
      RawDies lot = LotReader.withoutUnwanted(parts, options);

      job.progress("Writing the lot table");
      int lots = table.add(lot, options, job.warnings());
      String tests = Numbers.of(lot.tests(options).size(), "test");
      return TerminalText.warnings(job.warnings().list())
          + Numbers.format(
              "Imported %s with %s into %s", Numbers.of(lots, "lot"), tests, table.path());
    }
  }
}
