package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a CSV column hold, from which its type follows.
 *
 * @param whole whether every value is a whole number
 * @param texts how many cells hold something that is no number
 * @param firstText the first of those, or null if there is none
 */
record ColumnProfile(long numbers, boolean whole, long texts, @Nullable Cell firstText)
    implements Serializable {
  static final ColumnProfile EMPTY = new ColumnProfile(0, true, 0, null);

  /** A cell that a message may have to point to. */
  record Cell(String text, String file, long line, String column) implements Serializable {
    String describe() {
      return Numbers.format("'%s' in %s, row %d, column '%s'", text, file, line, column);
    }
  }

  ColumnProfile plus(ColumnProfile later) {
    return new ColumnProfile(
        numbers + later.numbers,
        whole && later.whole,
        texts + later.texts,
        firstText == null ? later.firstText : firstText);
  }
}
