package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * What a first reading of a whole CSV file finds.
 *
 * @param columns what each column holds, given the decimal mark
 * @param blocks what the file states of each run of dies
 * @param marked whether some value is marked as failing
 */
record CsvFileSummary(
    InputFile source,
    String encoding,
    CsvHeader header,
    ReadOptions.Decimal decimal,
    List<CsvFileSummary.Contents> columns,
    List<Map<Fact, String>> blocks,
    boolean marked,
    List<Warning> warnings,
    String fingerprint)
    implements Serializable {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /**
   * The cells of a column.
   *
   * @param firstOther where the first cell is that is no number, and its text
   */
  record Contents(long numbers, boolean whole, long others, String firstOther)
      implements Serializable {
    static final Contents EMPTY = new Contents(0, true, 0, "");

    /** The cell that {@link #firstOther} quotes. */
    String firstOtherText() {
      return StringUtils.substringBefore(firstOther.substring(1), "' in ");
    }

    Contents plus(Contents more) {
      return new Contents(
          numbers + more.numbers,
          whole && more.whole,
          others + more.others,
          others > 0 ? firstOther : more.firstOther);
    }
  }

  boolean states(Fact fact) {
    return blocks.stream().anyMatch(block -> block.containsKey(fact));
  }

  /** Opens the file anew. */
  interface Opener {
    UnpackedStream open() throws IOException;
  }

  static CsvFileSummary of(InputFile source, Opener file, ReadOptions options) {
    String given = options.csv().encoding();
    for (Charset encoding :
        given.isEmpty()
            ? List.of(StandardCharsets.UTF_8, WINDOWS)
            : List.of(Charset.forName(given))) {
      try (UnpackedStream in = file.open()) {
        return of(source, new CsvFile(source, in, encoding), encoding, options);
      } catch (IOException | IllegalStateException e) {
        if (ExceptionUtils.indexOfType(e, CharacterCodingException.class) < 0) {
          throw source.unreadable(e);
        }
      }
    }
    throw Refusal.of(
        "Cannot read %s: it is not %s. For other text, give its --encoding.",
        source.name(),
        given.isEmpty()
            ? "Parquet, STDF, or text in UTF-8, UTF-16 or Windows-1252"
            : "text in " + given);
  }

  private static CsvFileSummary of(
      InputFile source, CsvFile file, Charset encoding, ReadOptions options) throws IOException {
    Warnings warnings = new Warnings();
    if (encoding.equals(WINDOWS) && options.csv().encoding().isEmpty()) {
      warnings.add(
          Warning.Kind.ENCODING,
          "%s is not UTF-8, and is read as Windows-1252. If names look wrong, give its --encoding.",
          source.name());
    }
    CsvHeader header = CsvHeader.find(file.head, source.name(), options, warnings);
    CellCounts counts = new CellCounts(header, source.name());
    DieLines dies = new DieLines(file, header, source.name(), options.csv());
    for (CsvFile.Line line = dies.next(); line != null; line = dies.next()) {
      counts.add(line);
    }
    dies.finish(warnings);
    counts.settleMarks(warnings);
    ReadOptions.Decimal decimal = counts.decimal(options.csv().decimal(), file.separator);
    return new CsvFileSummary(
        source,
        encoding.name(),
        header,
        decimal,
        counts.contents(decimal, options.csv().decimal()),
        dies.facts(options.columns()),
        counts.marksFails(),
        warnings.list(),
        file.fingerprint());
  }
}
