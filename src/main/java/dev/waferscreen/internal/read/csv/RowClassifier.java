package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.read.column.TestAttribute;
import dev.waferscreen.internal.text.Names;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the dies below the header from notes and summaries. A row's first cell, its tag, decides
 * how much proof the row needs:
 *
 * <ol>
 *   <li>A row that starts as the dies do, with a number or a name of the same form, is a die unless
 *       it continues the notes above it.
 *   <li>A row that starts with a statistic, such as Mean, is a summary unless it has all of a die's
 *       keys and stands among dies.
 *   <li>A row that starts with any other word is a die if its keys and results show one. Lots may
 *       be called anything, even LOT or Date.
 * </ol>
 *
 * <p>Either mistake would be silent: a lost die is never inked, and a row of maxima would pass for
 * an outlier. So a row that fits both readings is refused.
 */
final class RowClassifier {
  private final CsvHeader header;
  private final DieRowShape dies;
  private final Set<String> testNames;

  /** The statistics that dies are named like, each with its die while there is only one. */
  private final Map<String, Optional<CsvRow>> namedLikeStatistics = new TreeMap<>();

  /** The tag of the last die that was beyond doubt. Most dies start alike, with their lot. */
  private @Nullable String lastTag;

  RowClassifier(CsvHeader header) {
    this.header = header;
    dies = header.dies();
    testNames =
        header.tests().stream()
            .filter(header.headings()::isText)
            .mapToObj(i -> Names.lower(header.headings().cell(i)))
            .collect(Collectors.toSet());
  }

  /** {@code notes} has the rows since the last die. {@code next} is null at the end. */
  boolean isDie(CsvRow row, @Nullable CsvRow next, NoteBlock notes) {
    String tag = row.tag();
    boolean keyed = dies.hasKeys(row);
    // Nearly every row leaves here, before any pattern is matched.
    if (keyed && notes.isEmpty() && tag.equals(lastTag) && row.width() > 1) {
      return true;
    }
    boolean word = row.isText(row.tagColumn()) && !FailMark.isValue(tag);
    if (word && row.width() == 1) {
      return false;
    }
    if (!word || tag.equals(lastTag) || dies.tags().contains(DieRowShape.form(tag))) {
      return (keyed && notes.isEmpty()) ? remember(row) : isDieWithUsualTag(row, next, notes);
    }
    return DatalogKeywords.isStatistic(tag)
        ? keyed && isDieWithStatisticTag(row, next, notes)
        : isDieWithOtherTag(row, next, notes);
  }

  private boolean remember(CsvRow die) {
    lastTag = die.tag();
    return true;
  }

  private boolean isDieWithUsualTag(CsvRow row, @Nullable CsvRow next, NoteBlock notes) {
    // Only --missing can empty a whole row.
    if (row.filled() == 0) {
      return notes.isEmpty();
    }
    if (hasStatisticAsKey(row) || continues(notes, row)) {
      return false;
    }
    // A last row of numbers without any key is as likely the means as a die.
    if (next == null && dies.keys().size() > 2 && isAnonymous(row) && hasResults(row)) {
      throw notes.uncertain(row);
    }
    return true;
  }

  /** The row of the minima has all of a die's keys, but it stands among other statistics. */
  private boolean isDieWithStatisticTag(CsvRow row, @Nullable CsvRow next, NoteBlock notes) {
    String tag = row.tag();
    boolean isNew = !namedLikeStatistics.containsKey(tag);
    boolean closingTotal = isNew && next == null && DatalogKeywords.isOfSummary(tag);
    if (dies.isTagAmongNumbers(row) || closingTotal) {
      return false;
    }
    boolean beforeStatistic =
        next != null && DatalogKeywords.isStatistic(next.tag()) && !next.tag().equals(tag);
    if (isNew && (notes.isSummary() || beforeStatistic)) {
      // One summary has each statistic once.
      if (!notes.keyedStatistics.add(tag) && dies.keysExpected(row) > 0) {
        throw notes.uncertain(row);
      }
      return false;
    }
    namedLikeStatistics.put(tag, isNew ? Optional.of(row) : Optional.empty());
    return true;
  }

  private boolean isDieWithOtherTag(CsvRow row, @Nullable CsvRow next, NoteBlock notes) {
    boolean keyed = dies.hasKeys(row);
    int keys = dies.keysExpected(row);
    boolean complete = row.cells().length >= header.names().size();
    boolean tagIsName = complete && dies.isTagAKey(row) && !dies.isTagAmongNumbers(row);
    if (tagIsName && keyed && notes.isEmpty() && cannotBeNote(row, next)) {
      return remember(row);
    }
    boolean keysAndResults = keyed && keys > 0 && hasResults(row);
    if (hasStatisticAsKey(row)
        || isOtherHeader(row)
        || (!keysAndResults && startsAsNote(row))
        || continues(notes, row)) {
      return false;
    }
    // A die of a bin map has no results and may lack its bin too, so its other keys must show it.
    int needed = next != null && next.tag().equals(row.tag()) ? 2 : 3;
    if (tagIsName && !keyed && !notes.isSummary() && dies.keysFilled(row) >= needed) {
      return remember(row);
    }
    return hasResults(row)
        ? keysAndResults || isDieByResultsAlone(row, notes)
        : keyed && (keys > 1 || (complete && !dies.hasWordsAmongNumbers(row)));
  }

  /** No note has three keys after its tag, all results, or a full row of that tag below it. */
  private boolean cannotBeNote(CsvRow row, @Nullable CsvRow next) {
    boolean hasSeveralTests = header.tests().cardinality() > 1;
    return dies.keysExpected(row) > 2
        || (hasSeveralTests && hasAllResults(row) && TestAttribute.of(row.tag()).isEmpty())
        || (next != null && next.tag().equals(row.tag()) && next.width() == header.names().size());
  }

  /** Results without the keys are a die, unless their surroundings speak against it. */
  private boolean isDieByResultsAlone(CsvRow row, NoteBlock notes) {
    boolean keyless = dies.keysExpected(row) > 1 && dies.lacksKeys(row);
    if (notes.isSummary()
        || (!notes.isEmpty() && (keyless || dies.hasWordsAmongNumbers(row)))
        || (keyless && dies.isTagAmongNumbers(row))) {
      return false;
    }
    if (keyless) {
      throw notes.uncertain(row);
    }
    return true;
  }

  /** Such as {@code 3,Mean,,4.25}, with the word where a coordinate belongs. */
  private boolean hasStatisticAsKey(CsvRow row) {
    return !dies.hasKeys(row)
        && dies.keys().stream()
            .anyMatch(i -> dies.numeric().get(i) && DatalogKeywords.isStatistic(row.cell(i)));
  }

  private boolean startsAsNote(CsvRow row) {
    return StatedFields.startsWithCaption(row)
        || DatalogKeywords.isOfSummary(row.tag())
        || (TestAttribute.of(row.tag()).isPresent()
            && (dies.isTagAmongNumbers(row) || !dies.hasKeys(row)));
  }

  /** Whether a row goes on with the summary, the table of counts or the title above it. */
  private boolean continues(NoteBlock notes, CsvRow row) {
    if (notes.isEmpty()) {
      return false;
    }
    if (notes.expectsNumbers() && dies.keys().size() > 1 && isAnonymous(row)) {
      return true;
    }
    notes.requireNoOtherTable(row);
    // A table of statistics has a row for each test, which starts with its name or its number.
    if (Stream.of(row.cell(0), row.cell(1)).map(Names::lower).anyMatch(testNames::contains)) {
      return true;
    }
    if (notes.fitsCountTable(row) && isUnmistakableDie(row)) {
      throw notes.uncertain(row);
    }
    return notes.fitsCountTable(row)
        || (notes.isSummary() && !dies.hasKeys(row) && !hasResults(row));
  }

  /** Counts are whole numbers, so fractions in every die's shape are not from a table of counts. */
  private boolean isUnmistakableDie(CsvRow row) {
    return dies.hasKeys(row)
        && dies.keysExpected(row) > 1
        && hasAllResults(row)
        && header.tests().stream()
            .mapToObj(row::kind)
            .anyMatch(kind -> kind.isNumber() && kind != CellKind.WHOLE);
  }

  private boolean isAnonymous(CsvRow row) {
    return dies.lacksKeys(row) && !dies.isTagAKey(row);
  }

  private boolean hasResults(CsvRow row) {
    return header.tests().stream().anyMatch(i -> FailMark.isValue(row.cell(i)));
  }

  private boolean hasAllResults(CsvRow row) {
    return header.tests().stream()
        .allMatch(i -> header.headings().cell(i).isEmpty() || FailMark.isValue(row.cell(i)));
  }

  /** Whether a row shares names with the header, and so heads dies with other columns. */
  boolean isOtherHeader(CsvRow row) {
    Set<String> cells = Stream.of(row.cells()).map(Names::lower).collect(Collectors.toSet());
    Predicate<String> isShared =
        name -> CellKind.of(name) == CellKind.TEXT && cells.contains(Names.lower(name));
    long shared = header.row().count(isShared);
    if (shared == 0 || (dies.keysExpected(row) > 1 && dies.hasKeys(row) && row.numbers() > 0)) {
      return false;
    }
    boolean mostlyShared =
        shared > 1
            && 2 * shared >= row.filled()
            && row.tagColumn() == 0
            && !StatedFields.startsWithCaption(row);
    return HeaderSearch.namesDieColumns(row)
        || (row.count(DatalogKeywords::isCount) == 0
            && (mostlyShared || shared + 1 >= header.row().cells().length));
  }

  /** Call this after the last row. The only die that is named like some statistic may be one. */
  Optional<CsvRow> uncertainDie() {
    return namedLikeStatistics.values().stream().flatMap(Optional::stream).findFirst();
  }
}
