package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.csv.ColumnProfile.Cell;
import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Counts the cells of each kind in each column, to find a file's decimal mark and column types. */
final class ColumnProfiler {
  private static final int QUOTED_CHARS = 40;

  /** The cells of one kind in one column. */
  private static final class Tally {
    final Cell first;
    long count;

    Tally(Cell first) {
      this.first = first;
    }

    Tally plus(Tally other) {
      Tally earlier = first.line() <= other.first.line() ? this : other;
      earlier.count = count + other.count;
      return earlier;
    }
  }

  private final CsvHeader header;
  private final String file;
  private final List<Map<CellKind, Tally>> columns = new ArrayList<>();

  /** Cells such as {@code 4.7 F}, whose fail mark may be a unit. See {@link #settleMarks}. */
  private final List<Map<CellKind, Tally>> uncertain = new ArrayList<>();

  private long markedValues;
  private boolean anyMarkFails;

  ColumnProfiler(CsvHeader header, String file) {
    this.header = header;
    this.file = file;
    header.names().forEach(name -> columns.add(new EnumMap<>(CellKind.class)));
    header.names().forEach(name -> uncertain.add(new EnumMap<>(CellKind.class)));
  }

  void add(CsvRow die) {
    for (int i = 0; i < columns.size(); i++) {
      String cell = die.cell(i);
      CellKind kind = CellKind.of(cell);
      Map<CellKind, Tally> kinds = columns.get(i);
      FailMark mark = kind == CellKind.TEXT && header.tests().get(i) ? FailMark.of(cell) : null;
      if (mark != null) {
        kind = CellKind.of(mark.number());
        kinds = mark.certain() ? kinds : uncertain.get(i);
        markedValues += mark.certain() ? 1 : 0;
        anyMarkFails |= FailMark.fails(cell);
      }
      Tally tally = kinds.get(kind);
      if (tally == null) {
        String text = StringUtils.abbreviate(cell, QUOTED_CHARS);
        tally = new Tally(new Cell(text, file, die.line(), header.names().get(i)));
        kinds.put(kind, tally);
      }
      tally.count++;
    }
  }

  /**
   * Call this after the last die. An uncertain mark counts as one if its column has other numbers
   * too. Otherwise its cell is text.
   *
   * @return whether the file marks some value as failing
   */
  boolean settleMarks(Warnings warnings) {
    for (int i = 0; i < columns.size(); i++) {
      Map<CellKind, Tally> kinds = columns.get(i);
      boolean numeric = kinds.keySet().stream().anyMatch(CellKind::isNumber);
      for (Map.Entry<CellKind, Tally> cells : uncertain.get(i).entrySet()) {
        markedValues += numeric ? cells.getValue().count : 0;
        kinds.merge(numeric ? cells.getKey() : CellKind.TEXT, cells.getValue(), Tally::plus);
      }
    }
    if (markedValues > 0) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d values carry a tester's mark, and are read as their numbers.",
          file,
          markedValues);
    }
    return anyMarkFails && markedValues > 0;
  }

  /** Leaves out bookkeeping columns, where the name of a lot may look like a number. */
  private Stream<Tally> measurements(CellKind... kinds) {
    return IntStream.range(0, columns.size())
        .filter(i -> !ColumnNames.isBookkeeping(header.names().get(i)))
        .boxed()
        .flatMap(i -> Stream.of(kinds).map(columns.get(i)::get).filter(Objects::nonNull));
  }

  private long count(CellKind... kinds) {
    return measurements(kinds).mapToLong(tally -> tally.count).sum();
  }

  /**
   * Finds the decimal mark by a majority. If no cell is clear, 1,234 is refused. So is 1.234
   * between semicolons, which are the separator where the comma is the decimal mark.
   */
  Decimal decimalMark(char separator) {
    long points = count(CellKind.POINT, CellKind.GROUPED_POINT);
    long commas = count(CellKind.COMMA, CellKind.GROUPED_COMMA);
    if (points + commas > 0) {
      return points + count(CellKind.POINT_OR_GROUP) >= commas + count(CellKind.COMMA_OR_GROUP)
          ? Decimal.POINT
          : Decimal.COMMA;
    }
    Optional<Tally> ambiguous = measurements(CellKind.COMMA_OR_GROUP).findFirst();
    if (ambiguous.isEmpty() && separator == ';') {
      ambiguous = measurements(CellKind.POINT_OR_GROUP).findFirst();
    }
    if (ambiguous.isPresent()) {
      throw Refusal.of(
          "Cannot tell whether %s has a decimal mark or a thousands separator. Give --decimal"
              + " point or --decimal comma.",
          ambiguous.get().first.describe());
    }
    return Decimal.POINT;
  }

  /** With {@code markIsGiven}, the decimal mark is the user's choice and no guess of ours. */
  List<ColumnProfile> profiles(Decimal decimal, boolean markIsGiven) {
    return columns.stream().map(kinds -> profile(kinds, decimal, markIsGiven)).toList();
  }

  private static ColumnProfile profile(
      Map<CellKind, Tally> kinds, Decimal decimal, boolean markIsGiven) {
    // The other mark groups thousands only if the user says so, or the column proves it: 1,234.5.
    CellKind proof = decimal == Decimal.POINT ? CellKind.GROUPED_POINT : CellKind.GROUPED_COMMA;
    boolean groups = markIsGiven || kinds.containsKey(proof);
    List<Map.Entry<CellKind, Tally>> inOrder = new ArrayList<>(kinds.entrySet());
    inOrder.sort(Comparator.comparingLong(cells -> cells.getValue().first.line()));
    ColumnProfile profile = ColumnProfile.EMPTY;
    for (Map.Entry<CellKind, Tally> cells : inOrder) {
      CellKind kind = cells.getKey();
      long count = cells.getValue().count;
      boolean markFits =
          kind.mark == Decimal.AUTO || kind.mark == decimal || (groups && kind.isAmbiguous());
      if (kind.isNumber() && markFits) {
        profile = profile.plus(new ColumnProfile(count, kind == CellKind.WHOLE, 0, null));
      } else if (kind != CellKind.MISSING) {
        // A number with the wrong mark also counts as two numbers, so that its column is refused
        // and never taken as text.
        long numbers = kind.isNumber() ? 2 * count : 0;
        profile = profile.plus(new ColumnProfile(numbers, false, count, cells.getValue().first));
      }
    }
    return profile;
  }
}
