package dev.waferscreen.internal.read.csv;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a file's first dies have in common. {@link RowClassifier} compares later rows with it.
 *
 * @param keys the key columns (place, bin, label and so on) that each of those dies fills
 * @param numeric the columns in which they have numbers and no text
 * @param whole the key columns in which those numbers are whole
 * @param tags the {@link #form}s of their first cells
 */
record DieRowShape(List<Integer> keys, BitSet numeric, BitSet whole, Set<String> tags)
    implements Serializable {
  private static final int SAMPLE = 50;
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  static DieRowShape of(List<CsvRow> rows, Set<Integer> keyColumns, int width) {
    List<CsvRow> first = firstDies(rows, width);
    // The statistics of a small table may follow its dies in the same shape.
    List<CsvRow> plain =
        first.stream().filter(die -> !DatalogKeywords.isStatistic(die.tag())).toList();
    List<CsvRow> sample = plain.isEmpty() ? first : plain;
    DieRowShape shape =
        new DieRowShape(new ArrayList<>(), new BitSet(), new BitSet(), new HashSet<>());
    for (int i : IntStream.range(0, width).toArray()) {
      List<CellKind> kinds = sample.stream().map(die -> die.kind(i)).toList();
      shape.numeric.set(
          i, kinds.stream().anyMatch(CellKind::isNumber) && !kinds.contains(CellKind.TEXT));
      if (keyColumns.contains(i) && !kinds.isEmpty() && !kinds.contains(CellKind.MISSING)) {
        shape.keys.add(i);
        shape.whole.set(i, kinds.stream().allMatch(CellKind.WHOLE::equals));
      }
    }
    plain.forEach(die -> shape.tags.add(form(die.tag())));
    // A word such as "max" that starts several dies is their corner or kind, and no statistic.
    Set<String> seen = new HashSet<>();
    rows.stream()
        .takeWhile(shape::hasKeys)
        .map(CsvRow::tag)
        .filter(tag -> !seen.add(tag) && DatalogKeywords.isStatistic(tag))
        .forEach(tag -> shape.tags.add(form(tag)));
    return shape;
  }

  /** The first rows with numbers, for as long as they resemble each other. */
  private static List<CsvRow> firstDies(List<CsvRow> rows, int width) {
    List<CsvRow> dies = new ArrayList<>();
    for (CsvRow row : rows) {
      if (dies.size() == SAMPLE || (!dies.isEmpty() && !resembles(row, dies.get(0)))) {
        break;
      }
      if (StatedFields.startsWithCaption(row)
          ? hasCaptionAsName(row, rows, width)
          : row.numbers() > 0) {
        dies.add(row);
      }
    }
    return dies;
  }

  /**
   * A note such as {@code Lot,L1} stands once and has few cells. So where LOT starts both of the
   * first rows, or a whole row of numbers, it is the name of their lot.
   */
  private static boolean hasCaptionAsName(CsvRow row, List<CsvRow> rows, int width) {
    return rows.stream().limit(2).allMatch(other -> other.tag().equals(row.tag()))
        || (width > 2 && row.numbers() == width - 1);
  }

  private static boolean resembles(CsvRow row, CsvRow die) {
    int tag = row.tagColumn();
    return !row.isText(tag)
        || form(row.tag()).equals(form(die.tag()))
        || (die.isText(tag)
            && 2 * row.numbers() > die.numbers()
            && !StatedFields.startsWithCaption(row)
            && !DatalogKeywords.isOfSummary(row.tag())
            && IntStream.range(0, tag + 3).allMatch(i -> row.isMissing(i) == die.isMissing(i)));
  }

  /** A text with each run of digits replaced by 0, so that PID-7 and PID-120 have one form. */
  static String form(String text) {
    return DIGITS.matcher(text).replaceAll("0");
  }

  /** Whether a row fills every key as the dies do. Here and below, its tag does not count. */
  boolean hasKeys(CsvRow row) {
    return keysFilled(row) == keysExpected(row);
  }

  int keysFilled(CsvRow row) {
    int tag = row.tagColumn();
    int filled = 0;
    for (int key : keys) {
      CellKind kind = row.kind(key);
      boolean fits =
          whole.get(key)
              ? kind == CellKind.WHOLE
              : numeric.get(key) ? kind.isNumber() : kind != CellKind.MISSING;
      filled += fits && key != tag ? 1 : 0;
    }
    return filled;
  }

  int keysExpected(CsvRow row) {
    return keys.size() - (isTagAKey(row) ? 1 : 0);
  }

  boolean lacksKeys(CsvRow row) {
    return row.lacksAll(keys, row.tagColumn());
  }

  boolean isTagAKey(CsvRow row) {
    return keys.contains(row.tagColumn());
  }

  boolean hasWordsAmongNumbers(CsvRow row) {
    return numeric.stream().anyMatch(row::isText);
  }

  /** Whether the row's tag stands where the dies have numbers. */
  boolean isTagAmongNumbers(CsvRow row) {
    return numeric.get(row.tagColumn());
  }
}
