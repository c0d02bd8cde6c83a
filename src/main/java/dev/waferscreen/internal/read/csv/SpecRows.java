package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.csv.CsvFile.Line;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.SpecWord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows above and below a header that hold the tests' names, numbers, units and limits. A die
 * must never be taken for one.
 */
final class SpecRows {
  /** The dies that show what a column holds. */
  private static final int LOOK_AHEAD = 50;

  /** The most such rows on either side of the header. */
  private static final int MOST = 20;

  private final Line header;
  private final List<Line> below;
  private final Set<Integer> described;

  /** The columns that may hold tests, in order. */
  private final int[] tests;

  private final Map<SpecWord, Line> specs = new EnumMap<>(SpecWord.class);
  private final List<Line> rows = new ArrayList<>();
  private final List<Line> title = new ArrayList<>();

  /** Rows without a tag that we know, of words and of numbers. */
  private final List<Line> worded = new ArrayList<>();

  private final List<Line> numbered = new ArrayList<>();
  private final List<Line> unknown = new ArrayList<>();
  private List<Line> guessed = List.of();
  private int count;

  /** {@code described} has the columns of the key and the label. */
  SpecRows(List<Line> above, Line header, List<Line> below, Set<Integer> described) {
    this.header = header;
    this.below = below;
    this.described = described;
    int width =
        below.stream().limit(LOOK_AHEAD).mapToInt(Line::extent).reduce(header.extent(), Math::max);
    tests =
        IntStream.range(0, width)
            .filter(i -> !described.contains(i) && !ColumnNames.isBookkeeping(header.cell(i)))
            .toArray();
    for (int i = 0; i < above.size(); i++) {
      if (i < above.size() - MOST || !takeAbove(above.get(i))) {
        title.add(above.get(i));
      }
    }
    while (count < below.size() && takeBelow()) {
      rows.add(below.get(count++));
    }
    settleWords();
    settleNumbers();
  }

  /** A row above the header is about the tests if it fills their columns and not the others. */
  private boolean takeAbove(Line line) {
    int lead = tests.length == 0 ? 0 : tests[0];
    if (lead == 0 || line.extent() <= lead) {
      return false;
    }
    Line left = new Line(line.number(), Arrays.copyOf(line.cells(), lead));
    Optional<SpecWord> word =
        Stream.of(left.cells()).map(SpecWord::of).flatMap(Optional::stream).findFirst();
    boolean apart = line.cell(lead - 1).isEmpty() || (lead > 1 && left.filled() == 1);
    boolean fills = 2 * filled(line).count() > tests.length;
    if (word.isPresent() ? !(fills || apart) : !(apart && (fills || left.filled() == 0))) {
      return false;
    }
    if (word.isPresent()) {
      specs.put(word.get(), line);
    } else if (filled(line).noneMatch(FailMark::isValue) || (lead > 1 && isNames(line))) {
      worded.add(line);
    } else {
      (left.filled() == 0 || StatedFacts.startsWithKey(left) ? numbered : unknown).add(line);
    }
    rows.add(line);
    title.add(left);
    return true;
  }

  private boolean takeBelow() {
    Line line = below.get(count);
    Optional<SpecWord> word = tag(count);
    if (word.isPresent()) {
      specs.putIfAbsent(word.get(), line);
    } else if (isWorded(line)) {
      worded.add(line);
    } else if (isUntaggedSpec()) {
      numbered.add(line);
    } else if (isUnknown(line)) {
      unknown.add(line);
    } else {
      return false;
    }
    return true;
  }

  /**
   * A word such as "low" as the row's tag, unless the row names a die or the dies use that word
   * too.
   */
  private Optional<SpecWord> tag(int row) {
    Line line = below.get(row);
    int column = tagColumn(line);
    String tag = line.cell(column);
    boolean namesDie = described.stream().anyMatch(i -> CellKind.of(line.cell(i)).isNumber());
    // In files that were joined, the same tag comes again after the header.
    boolean recurs =
        later(row)
            .takeWhile(other -> !Arrays.equals(other.cells(), header.cells()))
            .filter(other -> other.cell(column).equalsIgnoreCase(tag))
            .filter(other -> described.size() < 2 || !isNameless(other, column))
            .anyMatch(other -> !Arrays.equals(other.cells(), line.cells()));
    return namesDie || recurs ? Optional.empty() : SpecWord.of(tag);
  }

  /** The first filled cell, or where tests come first, a later one that is no test's. */
  private int tagColumn(Line line) {
    return IntStream.range(line.start(), line.extent())
        .filter(i -> i == line.start() || described.contains(i))
        .filter(i -> SpecWord.of(line.cell(i)).isPresent())
        .findFirst()
        .orElse(line.start());
  }

  /** No value, and text above most columns of numbers that it fills. */
  private boolean isWorded(Line line) {
    if (count >= MOST || line.count(FailMark::isValue) > 0 || isTaggedLikeDies(line)) {
      return false;
    }
    int[] words =
        IntStream.range(0, line.extent())
            .filter(i -> CellKind.of(line.cell(i)) == CellKind.TEXT || line.cell(i).equals("nA"))
            .toArray();
    IntPredicate numeric = i -> later(count).anyMatch(die -> FailMark.isValue(die.cell(i)));
    return 2 * IntStream.of(words).filter(numeric).count() > words.length
        && !StatedFacts.startsWithKey(line);
  }

  /** One of a few rows without key or label, above rows that have them. */
  private boolean isUntaggedSpec() {
    int end = count;
    while (end < below.size() && end < MOST && isNameless(below.get(end), -1)) {
      end++;
    }
    if (end == count || end == below.size() || isNameless(below.get(end), -1)) {
      return false;
    }
    if (described.size() > 2 || (described.size() == 2 && !rows.isEmpty())) {
      return true;
    }
    // With so little of a key, only a pair that can be limits is surely no die.
    List<Line> run =
        Stream.concat(numbered.stream(), below.subList(count, end).stream())
            .filter(line -> line.numbers() > 0)
            .toList();
    boolean units = !rows.isEmpty() || run.size() < end - count;
    return (described.size() == 2 || units) && run.size() == 2 && !ordered(run).isEmpty();
  }

  /** A tag unlike any die's on a row without key or label. */
  private boolean isUnknown(Line line) {
    int column = line.start();
    if (count >= MOST
        || CellKind.of(line.tag()) != CellKind.TEXT
        || FailMark.isValue(line.tag())
        || !isNameless(line, column)
        || isTaggedLikeDies(line)
        || StatedFacts.startsWithKey(line)) {
      return false;
    }
    long keys =
        described.stream()
            .filter(i -> i != column && later(count).anyMatch(die -> !die.cell(i).isEmpty()))
            .count();
    return keys >= 2
        || line.extent() == 1
        || (count + 1 < below.size() && tag(count + 1).isPresent());
  }

  private boolean isTaggedLikeDies(Line line) {
    String shape = DieShape.pattern(line.tag());
    return later(count)
        .filter(die -> !isNameless(die, line.start()) && die.numbers() > 0)
        .anyMatch(die -> DieShape.pattern(die.cell(line.start())).equals(shape));
  }

  private boolean isNameless(Line line, int except) {
    return described.stream()
        .allMatch(i -> i == except || CellKind.of(line.cell(i)) == CellKind.MISSING);
  }

  /** Tells names from units by their words. */
  private void settleWords() {
    for (Line line : worded) {
      boolean untagged = IntStream.range(0, line.extent()).allMatch(i -> isBlankOrTest(line, i));
      if (isUnits(line) && !specs.containsKey(SpecWord.UNITS)) {
        specs.put(SpecWord.UNITS, line);
      } else if (lacksNames()
          && isNames(line)
          && (line.number() < header.number() || (untagged && isDistinct(line)))
          && !specs.containsKey(SpecWord.NAME)) {
        specs.put(SpecWord.NAME, line);
      } else {
        unknown.add(line);
      }
    }
    // Units that we do not know are still units where they stand right below the header.
    if (!specs.containsKey(SpecWord.UNITS)) {
      unknown.stream()
          .filter(line -> worded.contains(line) && line.number() > header.number())
          .filter(line -> line.filled() > 1 || line.start() > 0)
          .filter(line -> isBlankOrTest(line, 0))
          .findFirst()
          .ifPresent(line -> specs.put(SpecWord.UNITS, line));
      unknown.remove(specs.get(SpecWord.UNITS));
    }
    Line other = specs.get(SpecWord.OTHER);
    if (other != null && other.tag().matches("(?i)tests?") && isNames(other)) {
      specs.putIfAbsent(SpecWord.NAME, other);
    }
    if (!lacksNames()) {
      specs.remove(SpecWord.NAME);
    } else if (specs.containsKey(SpecWord.NAME) && isUnits(header)) {
      specs.putIfAbsent(SpecWord.UNITS, header);
    }
  }

  private boolean isDistinct(Line line) {
    return filled(line).distinct().count() == filled(line).count();
  }

  private boolean isBlankOrTest(Line line, int column) {
    return line.cell(column).isEmpty() || Arrays.binarySearch(tests, column) >= 0;
  }

  /** Of three rows of numbers, one that rises from test to test may hold the test numbers. */
  private void settleNumbers() {
    List<Line> pair = new ArrayList<>(numbered);
    if (pair.size() == 3) {
      Stream.of(pair.get(0), pair.get(2)).filter(this::rises).findFirst().ifPresent(pair::remove);
    }
    if (pair.size() == 2 && !specs.containsKey(SpecWord.LOW) && !specs.containsKey(SpecWord.HIGH)) {
      guessed = ordered(pair);
    }
    if (!guessed.isEmpty()) {
      specs.put(SpecWord.LOW, guessed.get(0));
      specs.put(SpecWord.HIGH, guessed.get(1));
    }
    numbered.stream().filter(line -> !guessed.contains(line)).forEach(unknown::add);
  }

  private boolean rises(Line line) {
    double[] numbers = filled(line).mapToDouble(SpecRows::roughly).toArray();
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
  }

  /** The low row and the high one, or nothing if each is above the other somewhere. */
  private List<Line> ordered(List<Line> pair) {
    for (List<Line> order : List.of(pair, List.of(pair.get(1), pair.get(0)))) {
      if (IntStream.of(tests)
          .noneMatch(i -> roughly(order.get(0).cell(i)) > roughly(order.get(1).cell(i)))) {
        return order;
      }
    }
    return List.of();
  }

  private Stream<String> filled(Line line) {
    return IntStream.of(tests).mapToObj(line::cell).filter(cell -> !cell.isEmpty());
  }

  private boolean isUnits(Line line) {
    return 2 * filled(line).filter(RowWords::isUnit).count() > filled(line).count();
  }

  private boolean isNames(Line line) {
    long words = filled(line).filter(cell -> CellKind.of(cell) == CellKind.TEXT).count();
    return 2 * words > tests.length && !isUnits(line);
  }

  /** Whether the header has nothing, numbers or units in place of most tests' names. */
  private boolean lacksNames() {
    return !isNames(header) && (!isUnits(header) || !specs.containsKey(SpecWord.UNITS));
  }

  private static double roughly(String cell) {
    CellKind kind = CellKind.of(cell);
    boolean comma =
        kind == CellKind.COMMA || kind == CellKind.COMMA_OR_GROUP || kind == CellKind.GROUPED_COMMA;
    return kind.isNumber()
        ? Double.parseDouble(
            CellKind.plainNumber(
                cell, comma ? ReadOptions.Decimal.COMMA : ReadOptions.Decimal.POINT))
        : Double.NaN;
  }

  private Stream<Line> later(int row) {
    return below.stream().skip(row + 1L).limit(LOOK_AHEAD);
  }

  /** The header's cells, with the tests' names where another row has them. */
  List<String> names() {
    Line names = specs.get(SpecWord.NAME);
    if (names == null) {
      return List.of(header.cells());
    }
    return IntStream.range(0, Math.max(header.cells().length, names.cells().length))
        .mapToObj(i -> isNamedBy(names, i) ? names.cell(i) : header.cell(i))
        .toList();
  }

  private boolean isNamedBy(Line names, int column) {
    String own = header.cell(column);
    return !names.cell(column).isEmpty()
        && !described.contains(column)
        && (CellKind.of(own) != CellKind.TEXT
            || RowWords.isUnit(own)
            || (isBlankOrTest(header, column)
                && header.equals(specs.get(SpecWord.UNITS))
                && SpecWord.of(names.cell(column)).isEmpty()));
  }

  Map<SpecWord, List<String>> specs() {
    Map<SpecWord, List<String>> cells = new EnumMap<>(SpecWord.class);
    specs.forEach((word, line) -> cells.put(word, List.of(line.cells())));
    return cells;
  }

  List<List<String>> rows() {
    return rows.stream().map(line -> List.of(line.cells())).toList();
  }

  /** What stands above the header, but for the cells that are about tests. */
  List<Line> title() {
    return title;
  }

  /** How many rows stand between the header and the dies. */
  int count() {
    return count;
  }

  void warn(String file, Warnings warnings) {
    if (!guessed.isEmpty()) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, rows %s and %s name no die, and are taken as the low and high limits.",
          file,
          guessed.get(0).number(),
          guessed.get(1).number());
    }
    unknown.stream()
        .filter(line -> line.number() > header.number())
        .forEach(
            line ->
                warnings.add(
                    Warning.Kind.FILE_LAYOUT,
                    "In %s, row %s stands below the header and names no die, so it is left out.",
                    file,
                    line.number()));
  }
}
