package dev.waferscreen.internal.read.column;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.text.Names;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a column means, as {@code inspect} shows it and {@code --role} corrects it. A column whose
 * role is also a {@link DieColumn} is renamed to that. Any other keeps its name, and may share its
 * role.
 */
public enum ColumnRole {
  LOT,
  WAFER,
  X,
  Y,
  PART_ID,
  SITE,
  HARD_BIN,
  SOFT_BIN,
  LABEL,
  /** Whether the die passed at the tester. */
  VERDICT,
  STEP,
  TEMPERATURE,
  /** Anything else that was set for a run, such as a corner or a supply voltage. */
  CONDITION,
  /** The product. */
  DEVICE,
  TEST,
  /** An id, a count, a time or a note. */
  OTHER;

  public static ColumnRole of(DieColumn column) {
    return column == DieColumn.TESTER_VERDICT ? VERDICT : valueOf(column.name());
  }

  public Optional<DieColumn> column() {
    return Stream.of(DieColumn.values()).filter(own -> own.name().equals(name())).findFirst();
  }

  public String word() {
    return Names.lower(name());
  }
}
