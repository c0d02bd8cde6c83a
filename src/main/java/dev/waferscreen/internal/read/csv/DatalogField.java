package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.util.List;

/** What a datalog may state once for many dies, in a note such as {@code Wafer ID: 3}. */
enum DatalogField {
  LOT,
  WAFER,
  STEP,
  /** The start of the test, in seconds since 1970, with the tester's clock taken as UTC. */
  TIME,
  TEMPERATURE,
  CONDITION,
  DEVICE;

  /** The fields that help to name a die, and may have a column of their own instead. */
  static final List<DatalogField> KEYS = List.of(LOT, WAFER);

  /** The role of one of the {@link #KEYS}. */
  DieColumn role() {
    return DieColumn.valueOf(name());
  }

  /** The column of the lot that gets the value. */
  String column() {
    return KEYS.contains(this) ? role().column() : RawDies.PREFIX + Names.lower(name());
  }
}
