package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.die.Label;

/**
 * What a model made of a die, in the order of the page's colours. A cell of several dies is drawn
 * as the last of these that it has. {@link #PASSED} and {@link #FLAGGED} are for dies without a
 * label.
 */
enum DieOutcome {
  NOT_MEASURED,
  GOOD,
  PASSED,
  CAUGHT,
  FLAGGED,
  OVERKILL,
  ESCAPE;

  static DieOutcome of(int label, boolean flagged) {
    return switch (label) {
      case Label.GOOD -> flagged ? OVERKILL : GOOD;
      case Label.DEFECTIVE -> flagged ? CAUGHT : ESCAPE;
      default -> flagged ? FLAGGED : PASSED;
    };
  }

  boolean isFlagged() {
    return this == CAUGHT || this == FLAGGED || this == OVERKILL;
  }

  boolean isCleared() {
    return this != NOT_MEASURED && !isFlagged();
  }
}
