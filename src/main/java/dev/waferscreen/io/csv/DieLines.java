package dev.waferscreen.io.csv;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.io.table.ReadOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file that are dies. */
final class DieLines {
  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)(total|sum|count|mean|average|avg|median|min(imum)?|max(imum)?|std|st(d|andard)?["
              + " ._]?dev(iation)?|sigma|cpk?):?");

  /**
   * For each such word that starts a row, that row; or 0 if several start with it, as dies of one
   * kind would.
   */
  private final Map<String, Long> statistics = new TreeMap<>();

  private final CsvFile file;
  private final Header header;
  private final String name;
  private final Set<String> missing;
  private final int width;
  private long notes;
  private long firstNote;
  private long shortRows;
  private long firstShort;
  private long last;

  DieLines(CsvFile file, Header header, String name, ReadOptions.Csv options) {
    this.file = file;
    this.header = header;
    this.name = name;
    missing = options.missing().stream().map(Names::lower).collect(Collectors.toSet());
    width = new CsvFile.Line(0, header.cells().toArray(String[]::new)).extent();
  }

  /** Null after the last. */
  CsvFile.@Nullable Line next() throws IOException {
    for (CsvFile.Line line = file.next(); line != null; line = file.next()) {
      if (line.number() <= header.lastLine()
          || header.isRepeatedBy(line)
          || header.isSpecRow(line)) {
        continue;
      }
      requireFit(line);
      if (line.extent() == 1 && CellKind.of(line.cell(0)) == CellKind.TEXT) {
        firstNote = notes++ == 0 ? line.number() : firstNote;
        continue;
      }
      if (line.cells().length < width && shortRows++ == 0) {
        firstShort = line.number();
      }
      last = line.number();
      String first = Stream.of(line.cells()).filter(cell -> !cell.isEmpty()).findFirst().orElse("");
      if (STATISTIC.matcher(first).matches()) {
        statistics.merge(first, last, (once, again) -> 0L);
      }
      if (!missing.isEmpty()) {
        String[] cells = line.cells();
        Arrays.setAll(cells, i -> missing.contains(Names.lower(cells[i])) ? "" : cells[i]);
      }
      return line;
    }
    return null;
  }

  private void requireFit(CsvFile.Line line) {
    if (line.extent() > header.cells().size()) {
      throw new InputException(
          "Cannot read "
              + name
              + ": row "
              + line.number()
              + " has "
              + line.extent()
              + " cells, and the header "
              + width
              + ". A cell may hold an unquoted '"
              + file.separator
              + "'; if the header is another row, give --header-row.");
    }
    for (String cell : line.cells()) {
      // A quote that is closed only rows later swallows the dies between.
      if (cell.indexOf('\n') >= 0
          && cell.chars().filter(c -> c == file.separator).count() >= width - 1) {
        throw new InputException(
            "Cannot read "
                + name
                + ": a quote before row "
                + line.number()
                + " is not closed on its own row.");
      }
    }
  }

  /** Once all rows are read: refuses a file that was cut, and names the rows that were odd. */
  void finish(Consumer<String> warnings) {
    statistics.forEach(
        (word, row) -> {
          if (row > 0) {
            throw new InputException(
                "Cannot read "
                    + name
                    + ": row "
                    + row
                    + " starts with '"
                    + word
                    + "', so it looks like a summary of the dies. Delete such rows, or rename it if"
                    + " it is a die.");
          }
        });
    if (shortRows == 1 && firstShort == last) {
      throw new InputException(
          "Cannot read "
              + name
              + ": its last row, "
              + last
              + ", has fewer cells than the header, so the file may be cut short. Complete or"
              + " delete that row.");
    }
    if (shortRows > 0) {
      warnings.accept(
          "In "
              + name
              + ", "
              + Numbers.count(shortRows)
              + " rows have fewer cells than the header, first row "
              + firstShort
              + ". Their last columns count as missing.");
    }
    if (notes > 0) {
      warnings.accept(
          "In "
              + name
              + ", "
              + Numbers.count(notes)
              + " rows hold only a text and are left out, first row "
              + firstNote
              + ".");
    }
  }
}
