package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.SpecWord;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the header among a file's first rows: by the names in it, or else by its width. */
final class HeaderSearch {
  /** After this many rows that look like dies, no header is looked for. */
  private static final int DIES = 3;

  private HeaderSearch() {}

  static int place(List<CsvFile.Line> head, ReadOptions options) {
    int width = width(head);
    int dies = 0;
    for (int i = 0; i < head.size() && dies < DIES; i++) {
      CsvFile.Line line = head.get(i);
      boolean full = line.extent() >= width;
      if (namesKey(line)
          || (namesChosen(line, options) && line.count(RowWords::isCount) == 0)
          || (full && dies == 0 && namesTwoInARow(line))) {
        return i;
      }
      if (full
          && line.numbers() > 0
          && !line.cell(0).isEmpty()
          && !line.cell(1).isEmpty()
          && SpecWord.of(line.tag()).isEmpty()
          && !StatedFacts.startsWithKey(line)) {
        dies++;
      }
    }
    return fullest(head, width);
  }

  /** Whether a row names the columns that only a table of dies has. */
  static boolean namesKey(CsvFile.Line line) {
    Set<DieColumn> roles = ColumnNames.find(List.of(line.cells()), Map.of()).keySet();
    boolean judged =
        roles.contains(DieColumn.HARD_BIN)
            || roles.contains(DieColumn.SOFT_BIN)
            || roles.contains(DieColumn.LABEL)
            || line.count(cell -> ColumnNames.plain(cell).equals("bin")) > 0;
    return namesTwoInARow(line)
        && (roles.contains(DieColumn.X)
            || !ColumnNames.otherCoordinates(List.of(line.cells())).isEmpty()
            || (roles.contains(DieColumn.PART_ID) && judged));
  }

  private static boolean namesChosen(CsvFile.Line line, ReadOptions options) {
    List<String> cells = List.of(line.cells());
    return List.of(DieColumn.X, DieColumn.Y).stream()
        .map(options.columns()::get)
        .allMatch(
            name ->
                name != null
                    && !name.equalsIgnoreCase("none")
                    && Names.find(name, cells).isPresent());
  }

  /** A title has a value after each name, so two names side by side are a header's. */
  private static boolean namesTwoInARow(CsvFile.Line line) {
    return IntStream.range(1, line.extent())
        .anyMatch(i -> isName(line.cell(i - 1)) && isName(line.cell(i)));
  }

  private static boolean isName(String cell) {
    return CellKind.of(cell) == CellKind.TEXT
        && !cell.endsWith(":")
        && !Names.lower(cell).matches("(pass|fail)(ed)?")
        && (ColumnNames.isBookkeeping(cell) || ColumnNames.mayBeCoordinate(cell));
  }

  /** The width of the table, which has more cells than any title or summary. */
  private static int width(List<CsvFile.Line> head) {
    Map<Integer, Long> weights = new TreeMap<>(Comparator.reverseOrder());
    head.forEach(row -> weights.merge(row.extent(), (long) row.extent() * row.extent(), Long::sum));
    return head.isEmpty()
        ? 0
        : Collections.max(weights.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Of the wide rows above the first die, the fullest is the header. */
  private static int fullest(List<CsvFile.Line> head, int width) {
    int best = -1;
    for (int i = 0; i < head.size(); i++) {
      CsvFile.Line line = head.get(i);
      if (best >= 0 && line.numbers() > 0) {
        break;
      }
      // A header may be narrower than rows that have a cell too many, which is then the fault to
      // name.
      boolean wide =
          (line.extent() >= width || (line.numbers() == 0 && line.filled() > 2))
              && 2 * line.filled() > width;
      boolean title =
          StatedFacts.startsWithKey(line)
              && (line.numbers() > 0 || line.tag().matches(".*[:=].*"))
              && i + 1 < head.size()
              && head.get(i + 1).numbers() == 0
              && head.get(i + 1).filled() >= width;
      if (wide && !title && (best < 0 || line.filled() > head.get(best).filled())) {
        best = i;
      }
    }
    return Math.max(best, 0);
  }
}
