package dev.waferscreen.internal.read.csv;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.csv.CsvFile.Line;
import dev.waferscreen.internal.read.lot.SpecWord;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Tells the rows among and below the dies that are none: summaries, notes, and the top of a file
 * that was joined on. Such rows in succession are a gap.
 */
final class OtherRows {
  /** Of a gap, this many rows are kept from each end. */
  private static final int KEPT = 500;

  private final CsvHeader header;
  private final DieShape dies;
  private final String file;
  private final Set<String> testNames;

  private final List<Line> gap = new ArrayList<>();
  private final Set<String> gapStatistics = new HashSet<>();
  private boolean inSummary;
  private boolean headerCameAgain;

  /** The last row of names in the gap, which may head a table. */
  private @Nullable Line heading;

  /** A row in the gap that heads dies with other columns. */
  private @Nullable Line otherHeader;

  /** For each statistic that starts a die, that row; or 0 if several do, as dies of one kind. */
  private final Map<String, Long> doubts = new TreeMap<>();

  /** How the last ordinary die started. Most start alike, with their lot. */
  private @Nullable String usualTag;

  private long leftOut;
  private long firstLeftOut;
  private String firstTag = "";

  OtherRows(CsvHeader header, String file) {
    this.header = header;
    this.file = file;
    dies = header.dies();
    testNames =
        header.tests().stream()
            .mapToObj(header.cells()::get)
            .filter(name -> CellKind.of(name) == CellKind.TEXT)
            .map(Names::lower)
            .collect(Collectors.toSet());
  }

  /** Takes the header, or a row about the tests, where it comes again. */
  boolean takesRepeat(Line line) {
    boolean isHeader = header.isRepeatedBy(line);
    if (!isHeader && !header.isSpecRow(line)) {
      return false;
    }
    if (isHeader) {
      headerCameAgain = true;
      inSummary = false;
      heading = null;
      otherHeader = null;
    }
    keep(line);
    return true;
  }

  /** Takes a row if it is no die. */
  boolean takes(Line line, @Nullable Line next) {
    if (isDie(line, next)) {
      return false;
    }
    if (leftOut++ == 0) {
      firstLeftOut = line.number();
      firstTag = StringUtils.abbreviate(line.tag(), 40);
    }
    inSummary |= RowWords.isStatistic(line.tag()) || line.count(RowWords::isOfSummary) > 0;
    if (isOtherHeader(line)) {
      otherHeader = line;
      inSummary = RowWords.isOfSummary(line.tag());
    } else if (line.filled() > 1 && line.numbers() == 0 && !isInTable(line)) {
      heading = line;
    }
    keep(line);
    return true;
  }

  private void keep(Line line) {
    if (gap.size() == 2 * KEPT) {
      gap.remove(KEPT);
    }
    gap.add(line);
  }

  private boolean isDie(Line line, @Nullable Line next) {
    String tag = line.tag();
    if (tag.equals(usualTag) && gap.isEmpty() && line.extent() > 1 && dies.hasKey(line)) {
      return true;
    }
    boolean worded = CellKind.of(tag) == CellKind.TEXT && !FailMark.isValue(tag);
    if (worded && line.extent() == 1) {
      return false;
    }
    boolean keyed = dies.hasKey(line);
    boolean usual = !worded || dies.startsLikeDies(line) || tag.equals(usualTag);
    if (usual && keyed && gap.isEmpty()) {
      usualTag = tag;
      return true;
    }
    if (!usual && RowWords.isStatistic(tag)) {
      return keyed && isDieDespiteStatistic(line, next);
    }
    if (line.filled() == 0) {
      return gap.isEmpty();
    }
    if (!keyed && dies.keys().stream().anyMatch(key -> isStatisticAmongNumbers(line, key))) {
      return false;
    }
    if (!usual && keyed && gap.isEmpty() && isNamedDie(line, next)) {
      usualTag = tag;
      return true;
    }
    if (!usual && (isOtherHeader(line) || startsAsNoDie(line, keyed))) {
      return false;
    }
    if (!gap.isEmpty() && isOfGap(line, keyed)) {
      return false;
    }
    if (usual) {
      requireName(line, next);
      return true;
    }
    if (!keyed && isDieDespiteBlanks(line, next)) {
      usualTag = tag;
      return true;
    }
    return isDieDespiteTag(line, keyed);
  }

  /**
   * A die of a bin map has no measurement, and may lack its bin too. Its row is told from a note by
   * three more key cells, or by two if the next row starts with the same name.
   */
  private boolean isDieDespiteBlanks(Line line, @Nullable Line next) {
    boolean named = dies.keys().contains(line.start()) && !dies.numeric().get(line.start());
    int fewest = next != null && next.tag().equals(line.tag()) ? 2 : 3;
    boolean complete = line.cells().length >= header.cells().size();
    return named && complete && !inSummary && dies.keysFilled(line) >= fewest;
  }

  /**
   * Whatever word it is, a text in a column of the key is a name if its row is as wide as a die's,
   * and has what no note has: three more keys, all results, or a measured die of that name after
   * it.
   */
  private boolean isNamedDie(Line line, @Nullable Line next) {
    int width = header.cells().size();
    if (!dies.keys().contains(line.start())
        || dies.numeric().get(line.start())
        || line.cells().length < width) {
      return false;
    }
    return dies.keysBeside(line) > 2
        || (next != null && next.tag().equals(line.tag()) && next.extent() == width)
        || (SpecWord.of(line.tag()).isEmpty()
            && header.tests().cardinality() > 1
            && hasAllValues(line));
  }

  private boolean hasAllValues(Line line) {
    return header.tests().stream()
        .allMatch(i -> header.cells().get(i).isEmpty() || FailMark.isValue(line.cell(i)));
  }

  private boolean isStatisticAmongNumbers(Line line, int column) {
    return dies.numeric().get(column) && RowWords.isStatistic(line.cell(column));
  }

  /** A row such as that of the minima has a whole key, but stands among other statistics. */
  private boolean isDieDespiteStatistic(Line line, @Nullable Line next) {
    String tag = line.tag();
    boolean closingTotal = next == null && RowWords.isOfSummary(tag) && !doubts.containsKey(tag);
    if (dies.numeric().get(line.start()) || closingTotal) {
      return false;
    }
    boolean amongOthers =
        inSummary || (next != null && RowWords.isStatistic(next.tag()) && !next.tag().equals(tag));
    if (amongOthers && !doubts.containsKey(tag)) {
      if (!gapStatistics.add(tag) && dies.keysBeside(line) > 0) {
        throw uncertain(line.number(), tag);
      }
      return false;
    }
    doubts.merge(tag, line.number(), (once, again) -> 0L);
    return true;
  }

  private boolean startsAsNoDie(Line line, boolean keyed) {
    if (keyed && dies.keysBeside(line) > 0 && hasValues(line)) {
      return false;
    }
    boolean numbersBelong = dies.numeric().get(line.start());
    return StatedFacts.startsWithKey(line)
        || RowWords.isOfSummary(line.tag())
        || ((numbersBelong || !keyed) && SpecWord.of(line.tag()).isPresent());
  }

  /** Whether a row goes on with the summary or the title that the gap holds. */
  private boolean isOfGap(Line line, boolean keyed) {
    boolean keyless = dies.isNameless(line) && !dies.keys().contains(line.start());
    if (keyless && dies.keys().size() > 1 && (inSummary || headerCameAgain || heading != null)) {
      return true;
    }
    if (otherHeader != null && !inSummary && line.numbers() > 0) {
      throw otherColumns(otherHeader);
    }
    boolean namesTest =
        testNames.contains(Names.lower(line.cell(0)))
            || testNames.contains(Names.lower(line.cell(1)));
    if (!namesTest && keyed && isInTable(line) && isWholeDie(line)) {
      throw uncertain(line.number(), line.tag());
    }
    return namesTest || isInTable(line) || (inSummary && !keyed && !hasValues(line));
  }

  private boolean isWholeDie(Line line) {
    return dies.keysBeside(line) > 1
        && hasAllValues(line)
        && header.tests().stream()
            .mapToObj(i -> CellKind.of(line.cell(i)))
            .anyMatch(kind -> kind.isNumber() && kind != CellKind.WHOLE);
  }

  /** Whether a row belongs to a table of counts, such as that of the bins. */
  private boolean isInTable(Line line) {
    return heading != null
        && line.extent() <= heading.extent()
        && heading.count(RowWords::isOfSummary) > 0
        && (line.numbers() > 0 || CellKind.of(line.tag()) != CellKind.TEXT);
  }

  /** A row that starts with a text unlike that of the first dies. */
  private boolean isDieDespiteTag(Line line, boolean keyed) {
    int keys = dies.keysBeside(line);
    boolean wordsAmongNumbers =
        dies.numeric().stream().anyMatch(i -> CellKind.of(line.cell(i)) == CellKind.TEXT);
    if (!hasValues(line)) {
      boolean complete = line.cells().length >= header.cells().size();
      return keyed && (keys > 1 || (complete && !wordsAmongNumbers));
    }
    if (keyed && keys > 0) {
      return true;
    }
    if (inSummary || (!gap.isEmpty() && wordsAmongNumbers)) {
      return false;
    }
    if (keys > 1 && dies.isNameless(line)) {
      if (dies.numeric().get(line.start()) || !gap.isEmpty()) {
        return false;
      }
      throw uncertain(line.number(), line.tag());
    }
    return true;
  }

  /** Numbers at the end without any key are more likely statistics than a die. */
  private void requireName(Line line, @Nullable Line next) {
    if (next == null
        && dies.keys().size() > 2
        && !dies.keys().contains(line.start())
        && dies.isNameless(line)
        && hasValues(line)) {
      throw uncertain(line.number(), line.tag());
    }
  }

  private boolean hasValues(Line line) {
    return header.tests().stream().anyMatch(i -> FailMark.isValue(line.cell(i)));
  }

  private boolean isOtherHeader(Line line) {
    if (dies.keysBeside(line) > 1 && dies.hasKey(line) && line.numbers() > 0) {
      return false;
    }
    Set<String> cells = Arrays.stream(line.cells()).map(Names::lower).collect(Collectors.toSet());
    long shared =
        header.row().stream()
            .filter(name -> CellKind.of(name) == CellKind.TEXT && cells.contains(Names.lower(name)))
            .count();
    if (shared == 0) {
      return false;
    }
    boolean mostlyOurs =
        shared > 1
            && 2 * shared >= line.filled()
            && line.start() == 0
            && !StatedFacts.startsWithKey(line);
    return HeaderSearch.namesKey(line)
        || (line.count(RowWords::isCount) == 0
            && (mostlyOurs || shared + 1 >= header.row().size()));
  }

  /** Whether rows were taken since the last die. */
  boolean isOpen() {
    return !gap.isEmpty();
  }

  /** Ends the gap at a die, and gives what it states. */
  StatedFacts closeBefore(Line die) {
    if (otherHeader != null) {
      throw otherColumns(otherHeader);
    } else if (headerCameAgain) {
      requireSameTests();
    } else if (heading != null && heading.extent() >= die.extent() && heading.filled() > 2) {
      throw otherColumns(heading);
    } else if (!gapStatistics.isEmpty() && !facts().names(Fact.WAFER) && gap.size() < 3) {
      throw uncertain(gap.get(0).number(), gap.get(0).tag());
    }
    StatedFacts facts = facts();
    gap.clear();
    gapStatistics.clear();
    inSummary = false;
    headerCameAgain = false;
    heading = null;
    return facts;
  }

  /** The header row alone does not show other names or units, where other rows hold them. */
  private void requireSameTests() {
    for (SpecWord word : List.of(SpecWord.NAME, SpecWord.UNITS)) {
      List<String> ours = header.specs().get(word);
      if (ours == null || gap.stream().anyMatch(line -> hasSameTests(ours, line))) {
        continue;
      }
      for (Line line : gap) {
        long words =
            header.tests().stream()
                .mapToObj(line::cell)
                .filter(cell -> CellKind.of(cell) == CellKind.TEXT)
                .filter(cell -> RowWords.isUnit(cell) == (word == SpecWord.UNITS))
                .count();
        if (2 * words > header.tests().cardinality() && !header.isRepeatedBy(line)) {
          throw otherColumns(line);
        }
      }
    }
  }

  private boolean hasSameTests(List<String> ours, Line line) {
    return header.tests().stream()
        .allMatch(i -> line.cell(i).equalsIgnoreCase(i < ours.size() ? ours.get(i) : ""));
  }

  /** What the open gap states. */
  StatedFacts facts() {
    return StatedFacts.of(
        gap.stream()
            .filter(line -> !header.isRepeatedBy(line) && !header.isSpecRow(line))
            .toList());
  }

  private InputException otherColumns(Line line) {
    return Refusal.of(
        "Cannot read %s: row %s begins a table with other columns or units than the first. Save"
            + " each table as a file of its own.",
        file, line.number());
  }

  private InputException uncertain(long row, String tag) {
    return Refusal.of(
        "Cannot read %s: row %s starts with '%s', and may be a die or a summary of the dies. Delete"
            + " it if it is a summary, or name it as the other dies are named.",
        file, row, tag);
  }

  /** Once all rows are read: refuses what stayed uncertain, and names what was left out. */
  void finish(Warnings warnings) {
    doubts.forEach(
        (word, row) -> {
          if (row > 0) {
            throw uncertain(row, word);
          }
        });
    if (leftOut > 0) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "In %s, %,d rows are notes or summaries and no dies, and are left out, first row %s"
              + " ('%s').",
          file,
          leftOut,
          firstLeftOut,
          firstTag);
    }
  }
}
