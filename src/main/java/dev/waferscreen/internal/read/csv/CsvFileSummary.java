package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * What the first of the two passes over a CSV file finds.
 *
 * @param blocks for each block of dies, the lot, wafer and so on that the file states for it
 * @param marksFails whether some value carries a {@link FailMark} that says that it failed
 */
record CsvFileSummary(
    InputFile source,
    String encoding,
    CsvHeader header,
    Decimal decimal,
    List<ColumnProfile> columns,
    List<Map<DatalogField, String>> blocks,
    boolean marksFails,
    List<Warning> warnings,
    String fingerprint)
    implements Serializable {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  boolean states(DatalogField field) {
    return blocks.stream().anyMatch(block -> block.containsKey(field));
  }

  /** Opens the file anew for each encoding that it tries. */
  static CsvFileSummary of(InputFile source, IOSupplier<UnpackedStream> file, ReadOptions options) {
    String given = options.csv().encoding();
    for (Charset encoding :
        given.isEmpty()
            ? List.of(StandardCharsets.UTF_8, WINDOWS)
            : List.of(Charset.forName(given))) {
      try (UnpackedStream in = file.get()) {
        return of(source, in, encoding, options);
      } catch (IOException | IllegalStateException e) {
        if (ExceptionUtils.indexOfType(e, CharacterCodingException.class) < 0) {
          throw source.unreadable(e);
        }
      }
    }
    throw source.refusal(
        "it is not %s. For other text, give its --encoding.",
        given.isEmpty()
            ? "Parquet, STDF, or text in UTF-8, UTF-16 or Windows-1252"
            : "text in " + given);
  }

  private static CsvFileSummary of(
      InputFile source, UnpackedStream in, Charset encoding, ReadOptions options)
      throws IOException {
    CsvFile file = new CsvFile(source, in, encoding);
    Warnings warnings = new Warnings();
    if (encoding.equals(WINDOWS) && options.csv().encoding().isEmpty()) {
      warnings.add(
          Warning.Kind.ENCODING,
          "%s is not UTF-8, and is read as Windows-1252. If names look wrong, give its --encoding.",
          source.name());
    }
    CsvHeader header = CsvHeader.find(file, options, warnings);
    ColumnProfiler columns = new ColumnProfiler(header, source.name());
    DieRows dies = new DieRows(file, header, options.csv());
    for (CsvRow die = dies.next(); die != null; die = dies.next()) {
      columns.add(die);
    }
    dies.finish(warnings);
    boolean marksFails = columns.settleMarks(warnings);
    boolean markIsGiven = options.csv().decimal() != Decimal.AUTO;
    Decimal decimal = markIsGiven ? options.csv().decimal() : columns.decimalMark(file.separator);
    return new CsvFileSummary(
        source,
        encoding.name(),
        header,
        decimal,
        columns.profiles(decimal, markIsGiven),
        dies.fieldsByBlock(options.columns()),
        marksFails,
        warnings.list(),
        in.fingerprint());
  }
}
