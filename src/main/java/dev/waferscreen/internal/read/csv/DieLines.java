package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file that are dies. */
final class DieLines {
  private final CsvFile file;
  private final CsvHeader header;
  private final String name;
  private final Set<String> missing;
  private final int width;
  private final OtherRows others;
  private final JoinedFiles blocks;
  private CsvFile.@Nullable Line ahead;
  private long shortRows;
  private long firstShort;
  private long last;

  DieLines(CsvFile file, CsvHeader header, String name, ReadOptions.Csv options)
      throws IOException {
    this.file = file;
    this.header = header;
    this.name = name;
    missing = options.missing().stream().map(Names::lower).collect(Collectors.toSet());
    width = new CsvFile.Line(0, header.cells().toArray(String[]::new)).extent();
    others = new OtherRows(header, name);
    blocks = new JoinedFiles(header);
    do {
      ahead = file.next();
    } while (ahead != null && ahead.number() <= header.lastLine());
  }

  /** Null after the last. */
  CsvFile.@Nullable Line next() throws IOException {
    for (CsvFile.Line line = ahead; line != null; line = ahead) {
      ahead = file.next();
      if (others.takesRepeat(line)) {
        continue;
      }
      requireClosedQuotes(line);
      if (!missing.isEmpty()) {
        String[] cells = line.cells();
        Arrays.setAll(cells, i -> missing.contains(Names.lower(cells[i])) ? "" : cells[i]);
      }
      if (others.takes(line, ahead)) {
        continue;
      }
      if (others.isOpen()) {
        blocks.begin(others.closeBefore(line));
      }
      requireFit(line);
      blocks.add(line);
      if (line.cells().length < width && shortRows++ == 0) {
        firstShort = line.number();
      }
      last = line.number();
      return line;
    }
    return null;
  }

  /** The block of the last die, from 0. */
  int block() {
    return blocks.current();
  }

  /** Once all rows are read: the facts of each block. */
  List<Map<Fact, String>> facts(Map<DieColumn, String> named) {
    return blocks.facts(others.facts(), named);
  }

  private void requireFit(CsvFile.Line line) {
    if (line.extent() > header.cells().size()) {
      throw Refusal.of(
          "Cannot read %s: row %s has %s cells, and the header %s. A cell may hold an unquoted"
              + " '%s'; if the header is another row, give --header-row.",
          name, line.number(), line.extent(), width, file.separator);
    }
  }

  private void requireClosedQuotes(CsvFile.Line line) {
    for (String cell : line.cells()) {
      // A quote that is closed only rows later swallows the dies between.
      if (cell.indexOf('\n') >= 0
          && cell.chars().filter(c -> c == file.separator).count() >= width - 1) {
        throw Refusal.of(
            "Cannot read %s: a quote before row %s is not closed on its own row.",
            name, line.number());
      }
    }
  }

  /** Once all rows are read: refuses a file that was cut, and names the rows that were odd. */
  void finish(Warnings warnings) {
    others.finish(warnings);
    if (shortRows == 1 && firstShort == last && !others.isOpen()) {
      throw Refusal.of(
          "Cannot read %s: its last row, %s, has fewer cells than the header, so the file may be"
              + " cut short. Complete or delete that row.",
          name, last);
    }
    if (shortRows > 0) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d rows have fewer cells than the header, first row %s. Their last columns count"
              + " as missing.",
          name,
          shortRows,
          firstShort);
    }
  }
}
