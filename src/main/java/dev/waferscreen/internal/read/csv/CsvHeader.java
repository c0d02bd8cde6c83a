package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.SpecWord;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The top of a CSV file: its column names, and what the rows around them say of units and limits.
 *
 * @param row the header row as it stands
 * @param cells that row, with the tests' names where another row has them
 * @param names as the lot has them
 * @param tests the columns that may be measurements
 * @param specRows every row around the header that is about the tests
 * @param title what the rows above the header state
 * @param dies what the first dies look like
 * @param lastLine the last line before the dies
 */
record CsvHeader(
    List<String> row,
    List<String> cells,
    List<String> names,
    Map<DieColumn, String> roles,
    BitSet tests,
    Map<SpecWord, List<String>> specs,
    List<List<String>> specRows,
    StatedFacts title,
    DieShape dies,
    long lastLine)
    implements Serializable {
  private static final Pattern LINE_BREAK = Pattern.compile("\\s*\n\\s*");

  static CsvHeader find(
      List<CsvFile.Line> head, String file, ReadOptions options, Warnings warnings) {
    int place =
        options.csv().headerRow() > 0
            ? (int) head.stream().filter(line -> line.number() < options.csv().headerRow()).count()
            : HeaderSearch.place(head, options);
    if (place >= head.size()) {
      throw Refusal.of(
          "Cannot read %s: it has no header row%s",
          file, head.isEmpty() ? ", for it is empty." : " at that --header-row.");
    }
    CsvFile.Line line = head.get(place);
    if (line.extent() < 2) {
      throw Refusal.of(
          "Cannot read %s: it has only one column. Cells must be separated by commas, semicolons,"
              + " tabs or bars.",
          file);
    }
    if (line.numbers() == line.filled() && options.csv().headerRow() == 0) {
      throw Refusal.of(
          "Cannot read %s: row %s has numbers where the column names should be. Add a header row,"
              + " or name it with --header-row.",
          file, line.number());
    }
    List<String> row = List.of(line.cells());
    List<String> written = unique(row);
    List<CsvFile.Line> below = head.subList(place + 1, head.size());
    Map<DieColumn, String> roles = roles(written, below, options);
    Set<Integer> described =
        Stream.concat(
                Stream.concat(
                    roles.values().stream(),
                    roles.containsKey(DieColumn.X)
                        ? Stream.empty()
                        : ColumnNames.otherCoordinates(written).stream()
                            .filter(name -> options.roles().of(name).isEmpty())),
                options.others().stream().flatMap(name -> Names.find(name, written).stream()))
            .map(written::indexOf)
            .collect(Collectors.toSet());
    SpecRows around = new SpecRows(head.subList(0, place), line, below, described);
    around.warn(file, warnings);
    List<String> cells = around.names();
    List<String> unique = cells.equals(row) ? written : unique(cells);
    roles.replaceAll((role, name) -> unique.get(written.indexOf(name)));
    BitSet tests = new BitSet();
    for (int i = 0; i < cells.size(); i++) {
      tests.set(i, !described.contains(i) && !ColumnNames.isBookkeeping(cells.get(i)));
    }
    return new CsvHeader(
        row,
        cells,
        ColumnUnion.renamed(unique, roles),
        roles,
        tests,
        around.specs(),
        around.rows(),
        StatedFacts.of(around.title()),
        DieShape.of(below.subList(around.count(), below.size()), described, cells.size()),
        head.get(place + around.count()).number());
  }

  private static List<String> unique(List<String> cells) {
    Set<String> taken = new HashSet<>();
    List<String> unique = new ArrayList<>();
    for (String cell : cells) {
      String name = cell.isEmpty() ? "unnamed_" + (unique.size() + 1) : cell;
      unique.add(ColumnUnion.unique(LINE_BREAK.matcher(name).replaceAll(" "), taken));
    }
    return unique;
  }

  /** Galaxy heads its part ids with the tag of the header row itself. */
  private static Map<DieColumn, String> roles(
      List<String> names, List<CsvFile.Line> below, ReadOptions options) {
    Map<DieColumn, String> roles = options.described(names);
    if (names.get(0).equalsIgnoreCase("parameter")
        && !roles.containsValue(names.get(0))
        && !"none".equalsIgnoreCase(options.columns().get(DieColumn.PART_ID))
        && below.stream().anyMatch(line -> Names.lower(line.cell(0)).startsWith("pid-"))) {
      roles.putIfAbsent(DieColumn.PART_ID, names.get(0));
    }
    return roles;
  }

  /** Where files were joined end to end, the header comes again. */
  boolean isRepeatedBy(CsvFile.Line line) {
    return isSame(row, line, String::equalsIgnoreCase);
  }

  boolean isSpecRow(CsvFile.Line line) {
    for (List<String> spec : specRows) {
      if (isSame(spec, line, String::equals)) {
        return true;
      }
    }
    return false;
  }

  static boolean isSame(List<String> row, CsvFile.Line line, BiPredicate<String, String> alike) {
    for (int i = 0; i < row.size(); i++) {
      if (!alike.test(row.get(i), line.cell(i))) {
        return false;
      }
    }
    return line.extent() <= row.size();
  }

  TestDefinition test(int column, ReadOptions.Decimal decimal) {
    Function<SpecWord, String> cell =
        word ->
            column < specs.getOrDefault(word, List.of()).size()
                ? specs.getOrDefault(word, List.of()).get(column)
                : "";
    ToDoubleBiFunction<SpecWord, Double> limit =
        (word, open) -> {
          CellKind kind = CellKind.of(cell.apply(word));
          ReadOptions.Decimal mark =
              kind == CellKind.POINT
                  ? ReadOptions.Decimal.POINT
                  : kind == CellKind.COMMA ? ReadOptions.Decimal.COMMA : decimal;
          return kind.isNumber()
              ? Double.parseDouble(CellKind.plainNumber(cell.apply(word), mark))
              : open;
        };
    String units = cell.apply(SpecWord.UNITS).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
    boolean none = CellKind.of(units) == CellKind.MISSING && !units.equals("nA");
    return new TestDefinition(
        names.get(column),
        none || SpecWord.of(units).equals(Optional.of(SpecWord.UNITS)) ? "" : units,
        limit.applyAsDouble(SpecWord.LOW, TestDefinition.NO_LOW),
        limit.applyAsDouble(SpecWord.HIGH, TestDefinition.NO_HIGH));
  }
}
