package dev.waferscreen.internal.read.csv;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.read.column.TestAttribute;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run of rows between or below the dies that are no dies themselves: notes, summaries, or the top
 * of another file that was joined on.
 */
final class NoteBlock {
  /** To bound the memory, only this many rows are kept from each end. */
  private static final int KEPT = 500;

  private final CsvHeader header;
  private final InputFile file;
  private final List<CsvRow> rows = new ArrayList<>();

  /** The tags of rows that have a die's keys, and were yet taken as statistics. */
  final Set<String> keyedStatistics = new HashSet<>();

  private boolean isSummary;
  private boolean repeatsHeader;

  /** The last row of names, which may head a table such as that of the bins. */
  private @Nullable CsvRow heading;

  /** A row that heads dies with other columns than the file's first. */
  private @Nullable CsvRow otherHeader;

  NoteBlock(CsvHeader header, InputFile file) {
    this.header = header;
    this.file = file;
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  boolean isSummary() {
    return isSummary;
  }

  /** Whether a summary or a heading has begun, which rows of bare numbers may continue. */
  boolean expectsNumbers() {
    return isSummary || repeatsHeader || heading != null;
  }

  /** Takes the row if it repeats the header or one of its spec rows. */
  boolean addIfRepeated(CsvRow row) {
    if (header.isRepeatedBy(row)) {
      repeatsHeader = true;
      isSummary = false;
      heading = null;
      otherHeader = null;
    } else if (!header.specs().areRepeatedBy(row)) {
      return false;
    }
    keep(row);
    return true;
  }

  void add(CsvRow row, boolean isOtherHeader) {
    isSummary |=
        DatalogKeywords.isStatistic(row.tag()) || row.count(DatalogKeywords::isOfSummary) > 0;
    if (isOtherHeader) {
      otherHeader = row;
      isSummary = DatalogKeywords.isOfSummary(row.tag());
    } else if (row.filled() > 1 && row.numbers() == 0 && !fitsCountTable(row)) {
      heading = row;
    }
    keep(row);
  }

  private void keep(CsvRow row) {
    if (rows.size() == 2 * KEPT) {
      rows.remove(KEPT);
    }
    rows.add(row);
  }

  /** Whether a row fits under a heading such as {@code Bin,Count,Percent}. */
  boolean fitsCountTable(CsvRow row) {
    return heading != null
        && row.width() <= heading.width()
        && heading.count(DatalogKeywords::isOfSummary) > 0
        && (row.numbers() > 0 || !row.isText(row.tagColumn()));
  }

  /** Refuses numbers below another header, unless that heads a summary. */
  void requireNoOtherTable(CsvRow row) {
    if (otherHeader != null && !isSummary && row.numbers() > 0) {
      throw otherColumns(otherHeader);
    }
  }

  /** Refuses a block that may hold dies, or may change the columns of the die after it. */
  void requireHarmlessBefore(CsvRow die) {
    if (otherHeader != null) {
      throw otherColumns(otherHeader);
    } else if (repeatsHeader) {
      header.specs().row(TestAttribute.NAME).ifPresent(names -> requireSame(names, false));
      header.specs().row(TestAttribute.UNITS).ifPresent(units -> requireSame(units, true));
    } else if (heading != null && heading.width() >= die.width() && heading.filled() > 2) {
      throw otherColumns(heading);
    } else if (!keyedStatistics.isEmpty()
        && !fields().mentions(DatalogField.WAFER)
        && rows.size() < 3) {
      throw uncertain(rows.get(0));
    }
  }

  /** An equal header proves nothing of the names or units that a spec row holds. */
  private void requireSame(CsvRow spec, boolean isUnits) {
    BitSet tests = header.tests();
    if (rows.stream()
        .anyMatch(
            row -> tests.stream().allMatch(i -> row.cell(i).equalsIgnoreCase(spec.cell(i))))) {
      return;
    }
    for (CsvRow row : rows) {
      long words =
          tests.stream()
              .filter(i -> row.isText(i) && DatalogKeywords.isUnit(row.cell(i)) == isUnits)
              .count();
      if (2 * words > tests.cardinality() && !header.isRepeatedBy(row)) {
        throw otherColumns(row);
      }
    }
  }

  StatedFields fields() {
    return StatedFields.of(
        rows.stream()
            .filter(row -> !header.isRepeatedBy(row) && !header.specs().areRepeatedBy(row))
            .toList());
  }

  private InputException otherColumns(CsvRow row) {
    return file.refusal(
        "row %s begins a table with other columns or units than the first. Save each table as a"
            + " file of its own.",
        row.line());
  }

  InputException uncertain(CsvRow row) {
    return file.refusal(
        "row %s starts with '%s', and may be a die or a summary of the dies. Delete it if it is a"
            + " summary, or name it as the other dies are named.",
        row.line(), row.tag());
  }
}
