package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.util.List;

/** What a datalog may state once for many dies. */
enum Fact {
  LOT,
  WAFER,
  STEP,
  /** The start of the test, in seconds, with the tester's clock taken as UTC. */
  TIME,
  TEMPERATURE,
  CONDITION,
  DEVICE;

  /** The facts that are part of a die's key. */
  static final List<Fact> KEYS = List.of(LOT, WAFER);

  /** The role of one of the {@link #KEYS}. */
  DieColumn role() {
    return DieColumn.valueOf(name());
  }

  String column() {
    return KEYS.contains(this) ? role().column() : RawDies.PREFIX + Names.lower(name());
  }
}
