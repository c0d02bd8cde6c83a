package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a CSV file that are dies, and keeps account of the others. */
final class DieRows {
  final DieBlocks blocks;
  private final CsvFile file;
  private final CsvHeader header;
  private final Set<String> missing;
  private final int width;
  private final RowClassifier classifier;

  /** The rows since the last die. */
  private NoteBlock notes;

  private @Nullable CsvRow ahead;
  private @Nullable CsvRow firstNote;
  private long noteRows;
  private long shortRows;
  private long firstShortLine;
  private long lastDieLine;

  DieRows(CsvFile file, CsvHeader header, ReadOptions.Csv options) throws IOException {
    this.file = file;
    this.header = header;
    missing = options.missing().stream().map(Names::lower).collect(Collectors.toSet());
    width = header.headings().width();
    classifier = new RowClassifier(header);
    blocks = new DieBlocks(header);
    notes = new NoteBlock(header, file.source);
    do {
      ahead = file.next();
    } while (ahead != null && ahead.line() <= header.lastLine());
  }

  /** The next die, or null after the last. */
  @Nullable CsvRow next() throws IOException {
    for (CsvRow row = ahead; row != null; row = ahead) {
      ahead = file.next();
      if (notes.addIfRepeated(row)) {
        continue;
      }
      requireClosedQuotes(row);
      if (!missing.isEmpty()) {
        String[] cells = row.cells();
        Arrays.setAll(cells, i -> missing.contains(Names.lower(cells[i])) ? "" : cells[i]);
      }
      if (classifier.isDie(row, ahead, notes)) {
        addDie(row);
        return row;
      }
      firstNote = noteRows++ == 0 ? row : firstNote;
      notes.add(row, classifier.isOtherHeader(row));
    }
    return null;
  }

  private void addDie(CsvRow die) {
    if (!notes.isEmpty()) {
      notes.requireHarmlessBefore(die);
      blocks.begin(notes.fields());
      notes = new NoteBlock(header, file.source);
    }
    if (die.width() > header.names().size()) {
      throw file.source.refusal(
          "row %s has %s cells, and the header %s. A cell may hold an unquoted '%s'; if the header"
              + " is another row, give --header-row.",
          die.line(), die.width(), width, file.separator);
    }
    blocks.add(die);
    if (die.cells().length < width && shortRows++ == 0) {
      firstShortLine = die.line();
    }
    lastDieLine = die.line();
  }

  /** A quote that is closed only some rows later would swallow the dies between. */
  private void requireClosedQuotes(CsvRow row) {
    for (String cell : row.cells()) {
      if (cell.indexOf('\n') >= 0 && StringUtils.countMatches(cell, file.separator) >= width - 1) {
        throw file.source.refusal(
            "a quote before row %s is not closed on its own row.", row.line());
      }
    }
  }

  /** Call this after the last die. See {@link DieBlocks#fields}. */
  List<Map<DatalogField, String>> fieldsByBlock(Map<DieColumn, String> named) {
    return blocks.fields(notes.fields(), named);
  }

  /** Call this after the last die. It refuses a file that may be cut, and names the odd rows. */
  void finish(Warnings warnings) {
    Optional<CsvRow> uncertain = classifier.uncertainDie();
    if (uncertain.isPresent()) {
      throw notes.uncertain(uncertain.get());
    }
    if (firstNote != null) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d rows are notes or summaries and no dies, and are left out, first row %s"
              + " ('%s').",
          file.source.name(),
          noteRows,
          firstNote.line(),
          StringUtils.abbreviate(firstNote.tag(), 40));
    }
    if (shortRows == 1 && firstShortLine == lastDieLine && notes.isEmpty()) {
      throw file.source.refusal(
          "its last row, %s, has fewer cells than the header, so the file may be cut short."
              + " Complete or delete that row.",
          lastDieLine);
    }
    if (shortRows > 0) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d rows have fewer cells than the header, first row %s. Their last columns count"
              + " as missing.",
          file.source.name(),
          shortRows,
          firstShortLine);
    }
  }
}
