package dev.waferscreen.internal.die;

import dev.waferscreen.internal.text.Names;

/** The columns that describe a die. They get these names, however a file spells them. */
public enum DieColumn {
  LOT,
  WAFER,
  X,
  Y,
  PART_ID,
  SITE,
  HARD_BIN,
  SOFT_BIN,
  LABEL,
  /** The word of a {@link Verdict}. Where it is empty or absent, hard bin 1 passes. */
  TESTER_VERDICT;

  /** The column's name in a table that was read, such as {@code hard_bin}. */
  public String column() {
    return Names.lower(name());
  }

  public boolean isCoordinate() {
    return this == X || this == Y;
  }
}
