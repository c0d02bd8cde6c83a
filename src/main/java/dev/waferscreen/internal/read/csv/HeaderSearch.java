package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.TestAttribute;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the header among a file's first rows. It is the first row that names the coordinates, or a
 * part id and a bin. Failing that, it is the fullest wide row above the dies.
 */
final class HeaderSearch {
  /** After this many rows that look like dies, no header is looked for. */
  private static final int MAX_DIES_ABOVE = 3;

  private HeaderSearch() {}

  /** The index of the header in {@link CsvFile#head}. A file without one is refused. */
  static int index(CsvFile file, ReadOptions options) {
    int given = options.csv().headerRow();
    List<CsvRow> head = file.head;
    if (head.isEmpty()) {
      throw file.source.refusal("it has no header row, for it is empty.");
    }
    int index =
        given > 0
            ? (int) head.stream().filter(row -> row.line() < given).count()
            : search(head, options);
    if (index >= head.size()) {
      throw file.source.refusal("it has no header row at that --header-row.");
    }
    CsvRow header = head.get(index);
    if (header.width() < 2) {
      throw file.source.refusal(
          "it has only one column. Cells must be separated by commas, semicolons, tabs or bars.");
    }
    if (header.numbers() == header.filled() && given == 0) {
      throw file.source.refusal(
          "row %s has numbers where the column names should be. Add a header row, or name it with"
              + " --header-row.",
          header.line());
    }
    return index;
  }

  private static int search(List<CsvRow> head, ReadOptions options) {
    int tableWidth = tableWidth(head);
    int dies = 0;
    for (int i = 0; i < head.size() && dies < MAX_DIES_ABOVE; i++) {
      CsvRow row = head.get(i);
      boolean full = row.width() >= tableWidth;
      if (namesDieColumns(row)
          || (namesChosenCoordinates(row, options) && row.count(DatalogKeywords::isCount) == 0)
          || (full && dies == 0 && hasTwoKeyNamesSideBySide(row))) {
        return i;
      }
      if (full
          && row.numbers() > 0
          && !row.cell(0).isEmpty()
          && !row.cell(1).isEmpty()
          && TestAttribute.of(row.tag()).isEmpty()
          && !StatedFields.startsWithCaption(row)) {
        dies++;
      }
    }
    return fullest(head, tableWidth);
  }

  /** Whether a row names the columns that only a table of dies has. */
  static boolean namesDieColumns(CsvRow row) {
    Set<DieColumn> roles = ColumnNames.find(List.of(row.cells()), Map.of()).keySet();
    boolean hasVerdict =
        Stream.of(DieColumn.HARD_BIN, DieColumn.SOFT_BIN, DieColumn.LABEL).anyMatch(roles::contains)
            || row.count(cell -> ColumnNames.plain(cell).equals("bin")) > 0;
    return hasTwoKeyNamesSideBySide(row)
        && (roles.contains(DieColumn.X)
            || !ColumnNames.otherCoordinates(List.of(row.cells())).isEmpty()
            || (roles.contains(DieColumn.PART_ID) && hasVerdict));
  }

  private static boolean namesChosenCoordinates(CsvRow row, ReadOptions options) {
    List<String> cells = List.of(row.cells());
    return Stream.of(DieColumn.X, DieColumn.Y)
        .map(ColumnNames.chosen(options.columns())::get)
        .allMatch(name -> name != null && Names.find(name, cells).isPresent());
  }

  /** A title has a value after each name, so two names side by side are a header's. */
  private static boolean hasTwoKeyNamesSideBySide(CsvRow row) {
    return IntStream.range(1, row.width())
        .anyMatch(i -> isName(row.cell(i - 1)) && isName(row.cell(i)));
  }

  private static boolean isName(String cell) {
    return CellKind.of(cell) == CellKind.TEXT
        && !cell.endsWith(":")
        && !Names.lower(cell).matches("(pass|fail)(ed)?")
        && (ColumnNames.isBookkeeping(cell) || ColumnNames.mayBeCoordinate(cell));
  }

  /** The commonest width, weighted by its square, so that many short title rows do not win. */
  private static int tableWidth(List<CsvRow> head) {
    Map<Integer, Long> weights = new TreeMap<>(Comparator.reverseOrder());
    head.forEach(row -> weights.merge(row.width(), (long) row.width() * row.width(), Long::sum));
    return Collections.max(weights.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Of the wide rows above the first die, the fullest is the header. */
  private static int fullest(List<CsvRow> head, int tableWidth) {
    int best = -1;
    for (int i = 0; i < head.size(); i++) {
      CsvRow row = head.get(i);
      if (best >= 0 && row.numbers() > 0) {
        break;
      }
      // A header may be narrower than dies with a cell too many, which are then refused by name.
      boolean wide =
          (row.width() >= tableWidth || (row.numbers() == 0 && row.filled() > 2))
              && 2 * row.filled() > tableWidth;
      boolean title =
          StatedFields.startsWithCaption(row)
              && (row.numbers() > 0 || row.tag().matches(".*[:=].*"))
              && i + 1 < head.size()
              && head.get(i + 1).numbers() == 0
              && head.get(i + 1).filled() >= tableWidth;
      if (wide && !title && (best < 0 || row.filled() > head.get(best).filled())) {
        best = i;
      }
    }
    return Math.max(best, 0);
  }
}
