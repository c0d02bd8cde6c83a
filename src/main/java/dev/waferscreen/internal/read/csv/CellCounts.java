package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * How many cells of each kind each column has, from which the decimal mark and the types follow.
 */
final class CellCounts {
  private static final int SHOWN = 40;

  private static final class Seen {
    long count;
    long row;
    String text = "";

    Seen plus(Seen other) {
      Seen first = row <= other.row ? this : other;
      first.count = count + other.count;
      return first;
    }
  }

  private final List<String> names;
  private final String file;
  private final List<Map<CellKind, Seen>> columns;

  /** The cells whose mark may be a unit or part of a name, until the column's others tell. */
  private final List<Map<CellKind, Seen>> doubtful;

  private final CsvHeader header;
  private long marked;
  private boolean failing;

  CellCounts(CsvHeader header, String file) {
    this.header = header;
    names = header.names();
    doubtful =
        names.stream().<Map<CellKind, Seen>>map(name -> new EnumMap<>(CellKind.class)).toList();
    this.file = file;
    columns =
        names.stream().<Map<CellKind, Seen>>map(name -> new EnumMap<>(CellKind.class)).toList();
  }

  void add(CsvFile.Line line) {
    for (int i = 0; i < columns.size(); i++) {
      String cell = line.cell(i);
      CellKind kind = CellKind.of(cell);
      Map<CellKind, Seen> kinds = columns.get(i);
      FailMark mark = kind == CellKind.TEXT && header.tests().get(i) ? FailMark.of(cell) : null;
      if (mark != null) {
        kind = CellKind.of(mark.number());
        kinds = mark.certain() ? kinds : doubtful.get(i);
        marked += mark.certain() ? 1 : 0;
        failing |= FailMark.fails(cell);
      }
      Seen seen = kinds.computeIfAbsent(kind, absent -> new Seen());
      if (seen.count++ == 0) {
        seen.row = line.number();
        seen.text = StringUtils.abbreviate(cell, SHOWN);
      }
    }
  }

  /** Once all rows are added: a doubtful mark is one where its column has other numbers too. */
  void settleMarks(Warnings warnings) {
    for (int i = 0; i < columns.size(); i++) {
      Map<CellKind, Seen> kinds = columns.get(i);
      boolean numeric = kinds.keySet().stream().anyMatch(CellKind::isNumber);
      doubtful
          .get(i)
          .forEach(
              (kind, seen) -> {
                marked += numeric ? seen.count : 0;
                kinds.merge(numeric ? kind : CellKind.TEXT, seen, Seen::plus);
              });
    }
    if (marked > 0) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d values carry a tester's mark, and are read as their numbers.",
          file,
          marked);
    }
  }

  /** Once the marks are settled. */
  boolean marksFails() {
    return failing && marked > 0;
  }

  /** The columns that show how the file writes numbers: a lot's name may look like one. */
  private IntStream telling() {
    return IntStream.range(0, names.size()).filter(i -> !ColumnNames.isBookkeeping(names.get(i)));
  }

  private long count(CellKind... kinds) {
    return telling()
        .boxed()
        .flatMap(i -> Stream.of(kinds).map(columns.get(i)::get))
        .mapToLong(seen -> seen == null ? 0 : seen.count)
        .sum();
  }

  ReadOptions.Decimal decimal(ReadOptions.Decimal given, char separator) {
    if (given != ReadOptions.Decimal.AUTO) {
      return given;
    }
    long points = count(CellKind.POINT, CellKind.GROUPED_POINT);
    long commas = count(CellKind.COMMA, CellKind.GROUPED_COMMA);
    if (points + commas > 0) {
      return points + count(CellKind.POINT_OR_GROUP) >= commas + count(CellKind.COMMA_OR_GROUP)
          ? ReadOptions.Decimal.POINT
          : ReadOptions.Decimal.COMMA;
    }
    for (CellKind unsure :
        separator == ';'
            ? List.of(CellKind.COMMA_OR_GROUP, CellKind.POINT_OR_GROUP)
            : List.of(CellKind.COMMA_OR_GROUP)) {
      for (int column : telling().toArray()) {
        Seen seen = columns.get(column).get(unsure);
        if (seen != null) {
          throw Refusal.of(
              "Cannot tell whether %s has a decimal mark or a thousands separator. Give --decimal"
                  + " point or --decimal comma.",
              place(column, seen));
        }
      }
    }
    return ReadOptions.Decimal.POINT;
  }

  /**
   * The other mark groups thousands only where the user says so, or the column shows it beyond
   * doubt.
   */
  List<CsvFileSummary.Contents> contents(ReadOptions.Decimal decimal, ReadOptions.Decimal given) {
    boolean point = decimal == ReadOptions.Decimal.POINT;
    CellKind grouped = point ? CellKind.GROUPED_POINT : CellKind.GROUPED_COMMA;
    return IntStream.range(0, columns.size())
        .mapToObj(
            column -> {
              Map<CellKind, Seen> kinds = columns.get(column);
              Set<CellKind> numbers =
                  EnumSet.of(
                      CellKind.WHOLE,
                      CellKind.REAL,
                      grouped,
                      point ? CellKind.POINT : CellKind.COMMA,
                      point ? CellKind.POINT_OR_GROUP : CellKind.COMMA_OR_GROUP);
              if (given != ReadOptions.Decimal.AUTO || kinds.containsKey(grouped)) {
                numbers.addAll(List.of(CellKind.POINT_OR_GROUP, CellKind.COMMA_OR_GROUP));
              }
              return kinds.entrySet().stream()
                  .filter(kind -> kind.getKey() != CellKind.MISSING)
                  .sorted(Comparator.comparingLong(kind -> kind.getValue().row))
                  .map(kind -> contents(column, kind.getKey(), kind.getValue(), numbers))
                  .reduce(CsvFileSummary.Contents.EMPTY, CsvFileSummary.Contents::plus);
            })
        .toList();
  }

  /**
   * A number with the wrong mark counts on both sides, so that its column is refused and never
   * taken as text.
   */
  private CsvFileSummary.Contents contents(
      int column, CellKind kind, Seen seen, Set<CellKind> numbers) {
    return numbers.contains(kind)
        ? new CsvFileSummary.Contents(seen.count, kind == CellKind.WHOLE, 0, "")
        : new CsvFileSummary.Contents(
            kind.isNumber() ? 2 * seen.count : 0, false, seen.count, place(column, seen));
  }

  private String place(int column, Seen seen) {
    return Numbers.format(
        "'%s' in %s, row %d, column '%s'", seen.text, file, seen.row, names.get(column));
  }
}
