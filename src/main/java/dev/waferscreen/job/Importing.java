package dev.waferscreen.job;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.io.Readers;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.out.LotTable;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.report.Terminal;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** The {@code import} command. */
public final class Importing {
  private Importing() {}

  public static String run(Job job, List<String> inputs, ReadOptions options, String folder)
      throws IOException {
    List<Source> sources = job.sources(inputs);
    Path place = Places.of(folder, job.hadoop());
    for (Source source : sources) {
      if (source.format() == Source.Format.PARQUET || Places.isWithin(source.path(), place)) {
        throw new InputException(
            "Cannot import "
                + source.name()
                + (source.format() == Source.Format.PARQUET
                    ? ": it is Parquet already, which every command reads as it is."
                    : ": it lies in the table's own folder. Choose another --out."));
      }
    }
    try (LotTable table = new LotTable(job.spark, folder)) {
      job.step("Reading " + Numbers.of(sources.size(), "file"));
      Lot lot =
          Readers.withoutUnwanted(Readers.read(job.spark, sources, options, job::warn), options);

      job.step("Writing the lot table");
      int lots = table.add(lot, options.stdf().retest(), job::warn);
      return Terminal.warnings(job.warnings())
          + "Imported "
          + Numbers.of(lots, "lot")
          + " with "
          + Numbers.of(lot.tests(options).size(), "test")
          + " into "
          + table.place();
    }
  }
}
