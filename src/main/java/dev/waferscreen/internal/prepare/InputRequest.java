package dev.waferscreen.internal.prepare;

import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.util.List;

/**
 * Which dies a command reads, and what is known of them.
 *
 * @param where a condition in SQL; empty for all dies
 * @param before a test that the dies must have reached and the tests must precede; empty for none
 */
public record InputRequest(
    List<String> paths, ReadOptions read, Labelling labelling, String where, String before) {
  /** Whether some of the dies that were tested are left out. */
  boolean filtersDies() {
    return !where.isEmpty() || !before.isEmpty();
  }

  /** With a model's pass bins, unless the user names some. */
  public InputRequest withModelPassBins(List<Integer> remembered) {
    return read.dies().passBins().isEmpty() && !remembered.isEmpty()
        ? new InputRequest(paths, read.withModelPassBins(remembered), labelling, where, before)
        : this;
  }
}
