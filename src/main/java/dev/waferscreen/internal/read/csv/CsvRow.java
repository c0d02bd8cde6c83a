package dev.waferscreen.internal.read.csv;

import java.io.Serializable;
import java.util.Collection;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One row of a CSV file, with the line on which it ends, from 1. Its cells have no padding, and
 * those past its end count as empty.
 */
record CsvRow(long line, String[] cells) implements Serializable {
  String cell(int column) {
    return column < cells.length ? cells[column] : "";
  }

  CellKind kind(int column) {
    return CellKind.of(cell(column));
  }

  boolean isText(int column) {
    return kind(column) == CellKind.TEXT;
  }

  boolean isMissing(int column) {
    return kind(column) == CellKind.MISSING;
  }

  /** Whether all these columns lack a value, not counting the column {@code except}. */
  boolean lacksAll(Collection<Integer> columns, int except) {
    return columns.stream().allMatch(column -> column == except || isMissing(column));
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  /** The first cell that is not empty. In a row that is no die it says what the row is: "Mean". */
  String tag() {
    return cell(tagColumn());
  }

  int tagColumn() {
    for (int i = 0; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        return i;
      }
    }
    return 0;
  }

  long count(Predicate<String> condition) {
    return Stream.of(cells).filter(condition).count();
  }

  long filled() {
    return count(cell -> !cell.isEmpty());
  }

  long numbers() {
    return count(cell -> CellKind.of(cell).isNumber());
  }

  boolean matches(CsvRow other, BiPredicate<String, String> sameCell) {
    for (int i = 0; i < Math.max(cells.length, other.cells.length); i++) {
      if (!sameCell.test(cell(i), other.cell(i))) {
        return false;
      }
    }
    return true;
  }
}
