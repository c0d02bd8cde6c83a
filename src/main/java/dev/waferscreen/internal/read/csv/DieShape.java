package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.read.csv.CsvFile.Line;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a file's first dies have in common, by which later rows are told from dies.
 *
 * @param keys the columns of key and label that each of them fills
 * @param numeric the columns in which they have numbers and no text
 * @param whole the keys in which those numbers are whole
 * @param tags the patterns of the texts with which they start
 */
record DieShape(List<Integer> keys, BitSet numeric, BitSet whole, Set<String> tags)
    implements Serializable {
  private static final int SAMPLE = 50;
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  static DieShape of(List<Line> lines, Set<Integer> described, int width) {
    List<Line> dies = new ArrayList<>();
    for (Line line : lines) {
      if (dies.size() == SAMPLE || (!dies.isEmpty() && !isLike(line, dies.get(0)))) {
        break;
      }
      if (StatedFacts.startsWithKey(line) ? opensTable(line, lines, width) : line.numbers() > 0) {
        dies.add(line);
      }
    }
    // Statistics of a small table may follow its dies in the same shape.
    List<Line> plain = dies.stream().filter(die -> !RowWords.isStatistic(die.tag())).toList();
    List<Line> sample = plain.isEmpty() ? dies : plain;
    BitSet numeric = new BitSet();
    BitSet whole = new BitSet();
    for (int column = 0; column < width; column++) {
      int i = column;
      List<CellKind> kinds = sample.stream().map(die -> CellKind.of(die.cell(i))).toList();
      numeric.set(i, kinds.stream().anyMatch(CellKind::isNumber) && !kinds.contains(CellKind.TEXT));
      whole.set(i, described.contains(i) && kinds.stream().allMatch(CellKind.WHOLE::equals));
    }
    List<Integer> keys =
        described.stream()
            .filter(i -> !sample.isEmpty() && sample.stream().noneMatch(die -> isBlank(die, i)))
            .sorted()
            .toList();
    DieShape shape = new DieShape(keys, numeric, whole, new HashSet<>());
    plain.forEach(die -> shape.tags.add(pattern(die.tag())));
    // A word such as "max" that starts several dies names their kind.
    Set<String> once = new HashSet<>();
    lines.stream()
        .takeWhile(shape::hasKey)
        .map(Line::tag)
        .filter(tag -> !once.add(tag) && RowWords.isStatistic(tag))
        .forEach(tag -> shape.tags.add(pattern(tag)));
    return shape;
  }

  /**
   * A fact is stated once and in few cells. So a word such as LOT that starts the first rows, or a
   * whole row of numbers, is their lot.
   */
  private static boolean opensTable(Line line, List<Line> lines, int width) {
    return lines.stream().limit(2).allMatch(one -> one.tag().equals(line.tag()))
        || (width > 2 && line.numbers() == width - 1);
  }

  private static boolean isLike(Line line, Line first) {
    if (CellKind.of(line.tag()) != CellKind.TEXT) {
      return true;
    }
    return pattern(line.tag()).equals(pattern(first.tag()))
        || (CellKind.of(first.cell(line.start())) == CellKind.TEXT
            && 2 * line.numbers() > first.numbers()
            && !StatedFacts.startsWithKey(line)
            && !RowWords.isOfSummary(line.tag())
            && IntStream.range(0, line.start() + 3)
                .allMatch(i -> isBlank(line, i) == isBlank(first, i)));
  }

  /** A text with every run of digits alike, so that PID-7 and PID-120 are one. */
  static String pattern(String text) {
    return DIGITS.matcher(text).replaceAll("0");
  }

  private static boolean isBlank(Line line, int column) {
    return CellKind.of(line.cell(column)) == CellKind.MISSING;
  }

  /** Whether a row fills key and label as the dies do, its first cell aside. */
  boolean hasKey(Line line) {
    return keysFilled(line) == keysBeside(line);
  }

  /** How many of those columns it fills as the dies do. */
  int keysFilled(Line line) {
    int start = line.start();
    int filled = 0;
    for (int key : keys) {
      CellKind kind = CellKind.of(line.cell(key));
      boolean fits =
          whole.get(key)
              ? kind == CellKind.WHOLE
              : numeric.get(key) ? kind.isNumber() : kind != CellKind.MISSING;
      filled += fits && key != start ? 1 : 0;
    }
    return filled;
  }

  /** How many columns of key and label a row is expected to fill, its first cell aside. */
  int keysBeside(Line line) {
    return keys.size() - (keys.contains(line.start()) ? 1 : 0);
  }

  /** Whether a row leaves all of those columns empty. */
  boolean isNameless(Line line) {
    return keys.stream().allMatch(key -> key == line.start() || isBlank(line, key));
  }

  boolean startsLikeDies(Line line) {
    return tags.contains(pattern(line.tag()));
  }
}
