package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.read.column.TestAttribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the spec rows: those around the header that describe the tests, and are neither title nor
 * dies.
 *
 * <pre>
 * Lot,L1                title
 * Units,,,mA,V          spec row with a tag
 * X,Y,HBIN,idd,vth      header
 * ,,,0,1                spec row without a tag
 * 0,0,1,1.5,2.5         die
 * </pre>
 *
 * <p>A spec row fills the columns of the tests, and leaves the key columns empty but for its tag.
 * Below the header that alone is not enough, since a die may lack its keys too, and a die must
 * never be lost. So there a row must also differ from the dies that follow it. {@link TestSpecs}
 * works out what the rows mean.
 */
final class SpecRows {
  /** How many rows below a candidate show what the dies look like. */
  private static final int LOOK_AHEAD = 50;

  /** The most spec rows without a known tag on either side of the header. */
  private static final int MAX_ROWS = 20;

  final TestSpecs specs;

  /** What stands above the header, without the cells that describe tests. */
  final List<CsvRow> title = new ArrayList<>();

  /** How many spec rows stand between the header and the dies. */
  int rowsBelow;

  private final CsvRow header;
  private final List<CsvRow> below;
  private final Set<Integer> keys;

  SpecRows(List<CsvRow> above, CsvRow header, List<CsvRow> below, Set<Integer> keys) {
    this.header = header;
    this.below = below;
    this.keys = keys;
    int width =
        below.stream().limit(LOOK_AHEAD).mapToInt(CsvRow::width).reduce(header.width(), Math::max);
    specs = new TestSpecs(header, keys, width);
    for (int i = 0; i < above.size(); i++) {
      title.add(i < above.size() - MAX_ROWS ? above.get(i) : takeAbove(above.get(i)));
    }
    while (rowsBelow < below.size() && takeBelow(below.get(rowsBelow))) {
      specs.rows.add(below.get(rowsBelow++));
    }
    specs.interpret();
  }

  /** Takes a row if it is a spec row, and gives what is left of it for the title. */
  private CsvRow takeAbove(CsvRow row) {
    int firstTest = specs.tests.length == 0 ? 0 : specs.tests[0];
    if (firstTest == 0 || row.width() <= firstTest) {
      return row;
    }
    CsvRow margin = new CsvRow(row.line(), Arrays.copyOf(row.cells(), firstTest));
    Optional<TestAttribute> tag =
        Stream.of(margin.cells()).map(TestAttribute::of).flatMap(Optional::stream).findFirst();
    boolean setApart = row.cell(firstTest - 1).isEmpty() || (firstTest > 1 && margin.filled() == 1);
    boolean fillsTests = 2 * specs.values(row).count() > specs.tests.length;
    if (tag.isPresent() && (fillsTests || setApart)) {
      specs.addTagged(tag.get(), row);
    } else if (!setApart || !(fillsTests || margin.filled() == 0)) {
      return row;
    } else if (specs.values(row).noneMatch(FailMark::isValue)
        || (firstTest > 1 && specs.isNames(row))) {
      specs.wordRows.add(row);
    } else {
      boolean mayBeLimits = margin.filled() == 0 || StatedFields.startsWithCaption(margin);
      (mayBeLimits ? specs.numberRows : specs.unknownRows).add(row);
    }
    specs.rows.add(row);
    return margin;
  }

  private boolean takeBelow(CsvRow row) {
    Optional<TestAttribute> tag = knownTag(rowsBelow);
    boolean standsOut =
        rowsBelow < MAX_ROWS && !isTaggedLikeDies(row) && !StatedFields.startsWithCaption(row);
    if (tag.isPresent()) {
      specs.addTagged(tag.get(), row);
    } else if (standsOut && hasWordsAboveNumbers(row)) {
      specs.wordRows.add(row);
    } else if (startsKeylessRun()) {
      specs.numberRows.add(row);
    } else if (standsOut && hasOnlyTagForKeys(row)) {
      specs.unknownRows.add(row);
    } else {
      return false;
    }
    return true;
  }

  /** A word such as "low" is no tag if its row has a numeric key, or if dies use it too. */
  private Optional<TestAttribute> knownTag(int index) {
    CsvRow row = below.get(index);
    // Where the tests come first, the tag stands in a key column behind them.
    int column =
        IntStream.range(row.tagColumn(), row.width())
            .filter(i -> i == row.tagColumn() || keys.contains(i))
            .filter(i -> TestAttribute.of(row.cell(i)).isPresent())
            .findFirst()
            .orElse(row.tagColumn());
    String tag = row.cell(column);
    boolean namesDie = keys.stream().anyMatch(i -> row.kind(i).isNumber());
    // In joined files the tag rightly comes again, after the next header.
    boolean usedByDies =
        after(index)
            .takeWhile(other -> !Arrays.equals(other.cells(), header.cells()))
            .filter(other -> other.cell(column).equalsIgnoreCase(tag))
            .filter(other -> keys.size() < 2 || !other.lacksAll(keys, column))
            .anyMatch(other -> !Arrays.equals(other.cells(), row.cells()));
    return namesDie || usedByDies ? Optional.empty() : TestAttribute.of(tag);
  }

  /** Whether a row has no value, and most of its words stand in columns of numbers. */
  private boolean hasWordsAboveNumbers(CsvRow row) {
    int[] words =
        IntStream.range(0, row.width())
            .filter(i -> row.isText(i) || row.cell(i).equals(TestSpecs.NANOAMPERES))
            .toArray();
    IntPredicate numeric = i -> after(rowsBelow).anyMatch(die -> FailMark.isValue(die.cell(i)));
    return row.count(FailMark::isValue) == 0
        && 2 * IntStream.of(words).filter(numeric).count() > words.length;
  }

  /** Whether the next few rows have no key at all, while the row after them has one. */
  private boolean startsKeylessRun() {
    int end = rowsBelow;
    while (end < below.size() && end < MAX_ROWS && below.get(end).lacksAll(keys, -1)) {
      end++;
    }
    if (end == rowsBelow || end == below.size() || below.get(end).lacksAll(keys, -1)) {
      return false;
    }
    boolean followsSpecs = !specs.rows.isEmpty();
    if (keys.size() > 2 || (keys.size() == 2 && followsSpecs)) {
      return true;
    }
    // With so few keys they may be unlabelled dies, unless they are a pair that can be limits.
    List<CsvRow> numeric =
        Stream.concat(specs.numberRows.stream(), below.subList(rowsBelow, end).stream())
            .filter(row -> row.numbers() > 0)
            .toList();
    boolean hasUnits = followsSpecs || numeric.size() < end - rowsBelow;
    return (keys.size() == 2 || hasUnits) && !specs.lowAndHigh(numeric).isEmpty();
  }

  /** Whether a row has an unknown word where the dies have their keys. */
  private boolean hasOnlyTagForKeys(CsvRow row) {
    int column = row.tagColumn();
    if (!row.isText(column) || FailMark.isValue(row.tag()) || !row.lacksAll(keys, column)) {
      return false;
    }
    long keysOfDies =
        keys.stream()
            .filter(i -> i != column && after(rowsBelow).anyMatch(die -> !die.cell(i).isEmpty()))
            .count();
    return keysOfDies >= 2
        || row.width() == 1
        || (rowsBelow + 1 < below.size() && knownTag(rowsBelow + 1).isPresent());
  }

  private boolean isTaggedLikeDies(CsvRow row) {
    String form = DieRowShape.form(row.tag());
    return after(rowsBelow)
        .filter(die -> !die.lacksAll(keys, row.tagColumn()) && die.numbers() > 0)
        .anyMatch(die -> DieRowShape.form(die.cell(row.tagColumn())).equals(form));
  }

  private Stream<CsvRow> after(int index) {
    return below.stream().skip(index + 1L).limit(LOOK_AHEAD);
  }
}
