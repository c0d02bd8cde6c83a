package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.TestAttribute;
import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tests' names, units and limits, from the rows that {@link SpecRows} finds.
 *
 * <p>A tag such as {@code LimitL} says what its row is. Without one, a row of words is the units or
 * the names, whichever it looks like, and two rows of numbers are the limits if one is nowhere
 * above the other.
 */
final class TestSpecs implements Serializable {

  /** The one unit that is spelled like a missing value, NA. */
  static final String NANOAMPERES = "nA";

  /** The columns that may hold tests, in order. */
  final int[] tests;

  // All spec rows, and those without a known tag by what they hold.
  final List<CsvRow> rows = new ArrayList<>();
  final List<CsvRow> wordRows = new ArrayList<>();
  final List<CsvRow> numberRows = new ArrayList<>();
  final List<CsvRow> unknownRows = new ArrayList<>();

  private final CsvRow header;
  private final Set<Integer> keys;
  private final Map<TestAttribute, CsvRow> byMeaning = new EnumMap<>(TestAttribute.class);

  private List<CsvRow> guessedLimits = List.of();

  TestSpecs(CsvRow header, Set<Integer> keys, int width) {
    this.header = header;
    this.keys = keys;
    tests =
        IntStream.range(0, width)
            .filter(i -> !keys.contains(i) && !ColumnNames.isBookkeeping(header.cell(i)))
            .toArray();
  }

  /** Of rows with one tag, the last above the header counts, or else the first below it. */
  void addTagged(TestAttribute tag, CsvRow row) {
    byMeaning.merge(tag, row, (earlier, later) -> isAbove(later) ? later : earlier);
  }

  private boolean isAbove(CsvRow row) {
    return row.line() < header.line();
  }

  /** Call this after the last row, to give the untagged rows their meaning. */
  void interpret() {
    findUnitsAndNames();
    findLimits();
  }

  private void findUnitsAndNames() {
    List<CsvRow> leftOver = new ArrayList<>();
    for (CsvRow row : wordRows) {
      boolean onlyTests = IntStream.range(0, row.width()).allMatch(i -> isEmptyOrTest(row, i));
      boolean distinct = values(row).distinct().count() == values(row).count();
      boolean names =
          headerLacksNames() && isNames(row) && (isAbove(row) || (onlyTests && distinct));
      if (!(isUnits(row) && claim(TestAttribute.UNITS, row))
          && !(names && claim(TestAttribute.NAME, row))) {
        leftOver.add(row);
      }
    }
    // Units that we do not know are still units where they stand below the header, with no tag.
    for (CsvRow row : leftOver) {
      boolean units =
          !isAbove(row) && (row.filled() > 1 || row.tagColumn() > 0) && isEmptyOrTest(row, 0);
      if (!(units && claim(TestAttribute.UNITS, row))) {
        unknownRows.add(row);
      }
    }
    // The tag "Test" stands before the tests' numbers in some files, and their names in others.
    CsvRow other = byMeaning.get(TestAttribute.OTHER);
    if (other != null && other.tag().matches("(?i)tests?") && isNames(other)) {
      claim(TestAttribute.NAME, other);
    }
    if (!headerLacksNames()) {
      byMeaning.remove(TestAttribute.NAME);
    } else if (byMeaning.containsKey(TestAttribute.NAME) && isUnits(header)) {
      claim(TestAttribute.UNITS, header);
    }
  }

  /** Gives a row a meaning, unless another row has it already. */
  private boolean claim(TestAttribute meaning, CsvRow row) {
    return byMeaning.putIfAbsent(meaning, row) == null;
  }

  private void findLimits() {
    List<CsvRow> pair = new ArrayList<>(numberRows);
    // Of three rows, an outer one that rises from test to test holds the test numbers.
    if (pair.size() == 3) {
      Stream.of(pair.get(0), pair.get(2)).filter(this::rises).findFirst().ifPresent(pair::remove);
    }
    if (!byMeaning.containsKey(TestAttribute.LOW) && !byMeaning.containsKey(TestAttribute.HIGH)) {
      guessedLimits = lowAndHigh(pair);
    }
    if (!guessedLimits.isEmpty()) {
      claim(TestAttribute.LOW, guessedLimits.get(0));
      claim(TestAttribute.HIGH, guessedLimits.get(1));
    }
    numberRows.stream().filter(row -> !guessedLimits.contains(row)).forEach(unknownRows::add);
  }

  private boolean rises(CsvRow row) {
    double[] numbers = values(row).mapToDouble(TestSpecs::number).toArray();
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
  }

  /** Two rows as the low and the high limits, or no rows if they cannot be. */
  List<CsvRow> lowAndHigh(List<CsvRow> pair) {
    for (int low = 0; low < 2 && pair.size() == 2; low++) {
      CsvRow lows = pair.get(low);
      CsvRow highs = pair.get(1 - low);
      if (IntStream.of(tests).noneMatch(i -> number(lows.cell(i)) > number(highs.cell(i)))) {
        return List.of(lows, highs);
      }
    }
    return List.of();
  }

  /** The file's decimal mark is not known yet, so each cell is read with its own. */
  private static double number(String cell) {
    return CellKind.parse(cell, CellKind.of(cell).mark, Double.NaN);
  }

  /** The filled cells of a row in the columns of the tests. */
  Stream<String> values(CsvRow row) {
    return IntStream.of(tests).mapToObj(row::cell).filter(cell -> !cell.isEmpty());
  }

  private boolean isEmptyOrTest(CsvRow row, int column) {
    return row.cell(column).isEmpty() || Arrays.binarySearch(tests, column) >= 0;
  }

  private boolean isUnits(CsvRow row) {
    return 2 * values(row).filter(DatalogKeywords::isUnit).count() > values(row).count();
  }

  boolean isNames(CsvRow row) {
    return 2 * IntStream.of(tests).filter(row::isText).count() > tests.length && !isUnits(row);
  }

  /** Whether the header has nothing, numbers or units in place of most tests' names. */
  private boolean headerLacksNames() {
    return !isNames(header) && (!isUnits(header) || !byMeaning.containsKey(TestAttribute.UNITS));
  }

  Optional<CsvRow> row(TestAttribute meaning) {
    return Optional.ofNullable(byMeaning.get(meaning));
  }

  private String cell(TestAttribute meaning, int column) {
    return row(meaning).map(row -> row.cell(column)).orElse("");
  }

  /** The header, with the tests' names filled in where another row has them. */
  CsvRow headings() {
    int named = row(TestAttribute.NAME).map(names -> names.cells().length).orElse(0);
    String[] cells = new String[Math.max(header.cells().length, named)];
    Arrays.setAll(cells, i -> takesName(i) ? cell(TestAttribute.NAME, i) : header.cell(i));
    return new CsvRow(header.line(), cells);
  }

  private boolean takesName(int column) {
    String name = cell(TestAttribute.NAME, column);
    boolean headerHasUnit =
        DatalogKeywords.isUnit(header.cell(column))
            || (header.equals(byMeaning.get(TestAttribute.UNITS))
                && isEmptyOrTest(header, column)
                && TestAttribute.of(name).isEmpty());
    return !name.isEmpty() && !keys.contains(column) && (!header.isText(column) || headerHasUnit);
  }

  TestDefinition test(String name, int column, Decimal decimal) {
    String units = cell(TestAttribute.UNITS, column).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
    boolean missing = CellKind.of(units) == CellKind.MISSING && !units.equals(NANOAMPERES);
    boolean isTag = TestAttribute.of(units).equals(Optional.of(TestAttribute.UNITS));
    return new TestDefinition(
        name,
        missing || isTag ? "" : units,
        CellKind.parse(cell(TestAttribute.LOW, column), decimal, TestDefinition.NO_LOW),
        CellKind.parse(cell(TestAttribute.HIGH, column), decimal, TestDefinition.NO_HIGH));
  }

  /** Where files were joined end to end, the spec rows come again. */
  boolean areRepeatedBy(CsvRow other) {
    for (CsvRow row : rows) {
      if (row.matches(other, String::equals)) {
        return true;
      }
    }
    return false;
  }

  void warn(String file, Warnings warnings) {
    if (!guessedLimits.isEmpty()) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, rows %s and %s name no die, and are taken as the low and high limits.",
          file,
          guessedLimits.get(0).line(),
          guessedLimits.get(1).line());
    }
    for (CsvRow row : unknownRows) {
      if (!isAbove(row)) {
        warnings.add(
            Warning.Kind.FILE_LAYOUT,
            "In %s, row %s stands below the header and names no die, so it is left out.",
            file,
            row.line());
      }
    }
  }
}
