package dev.waferscreen.io.csv;

import dev.waferscreen.core.InputException;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.file.Unpacked;
import dev.waferscreen.io.table.ReadOptions;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * What a first reading of a whole CSV file finds.
 *
 * @param columns what each column holds, given the decimal mark
 */
record Profile(
    Source source,
    String encoding,
    Header header,
    ReadOptions.Decimal decimal,
    List<Profile.Contents> columns,
    List<String> warnings,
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

    Contents plus(Contents more) {
      return new Contents(
          numbers + more.numbers,
          whole && more.whole,
          others + more.others,
          others > 0 ? firstOther : more.firstOther);
    }
  }

  /** Opens the file anew. */
  interface Opener {
    Unpacked open() throws IOException;
  }

  static Profile of(Source source, Opener file, ReadOptions options) {
    String given = options.csv().encoding();
    for (Charset encoding :
        given.isEmpty()
            ? List.of(StandardCharsets.UTF_8, WINDOWS)
            : List.of(Charset.forName(given))) {
      try (Unpacked in = file.open()) {
        return of(source, new CsvFile(source, in, encoding), encoding, options);
      } catch (IOException | IllegalStateException e) {
        if (ExceptionUtils.indexOfType(e, CharacterCodingException.class) < 0) {
          throw source.unreadable(e);
        }
      }
    }
    throw new InputException(
        "Cannot read "
            + source.name()
            + ": it is not "
            + (given.isEmpty()
                ? "Parquet, STDF, or text in UTF-8, UTF-16 or Windows-1252"
                : "text in " + given)
            + ". For other text, give its --encoding.");
  }

  private static Profile of(Source source, CsvFile file, Charset encoding, ReadOptions options)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    if (encoding.equals(WINDOWS) && options.csv().encoding().isEmpty()) {
      warnings.add(
          source.name()
              + " is not UTF-8, and is read as Windows-1252. If names look wrong, give its"
              + " --encoding.");
    }
    Header header = Header.find(file.head, source.name(), options, warnings::add);
    CellCounts counts = new CellCounts(header.names(), source.name());
    DieLines dies = new DieLines(file, header, source.name(), options.csv());
    for (CsvFile.Line line = dies.next(); line != null; line = dies.next()) {
      counts.add(line);
    }
    dies.finish(warnings::add);
    ReadOptions.Decimal decimal = counts.decimal(options.csv().decimal(), file.separator);
    return new Profile(
        source,
        encoding.name(),
        header,
        decimal,
        counts.contents(decimal, options.csv().decimal()),
        warnings,
        file.fingerprint());
  }
}
