package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.KeyText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Which wafers a page draws. */
final class Gallery {
  /** A lot's worth is always shown. More are, while the page stays light. */
  private static final int FEWEST = 25;

  private static final int MOST = 100;
  private static final long DIES = 100_000;

  /** A wafer with its dies, and what makes it matter. */
  record Candidate(String key, long dies, long errors, long flagged) {}

  private Gallery() {}

  /** Those that stand {@code apart} come first, then those with the most errors and flags. */
  static List<Candidate> ranked(Stream<Candidate> wafers, Set<String> apart) {
    return wafers
        .sorted(
            Comparator.comparing((Candidate wafer) -> !apart.contains(wafer.key))
                .thenComparingLong(wafer -> -wafer.errors)
                .thenComparingLong(wafer -> -wafer.flagged)
                .thenComparing(Candidate::key, KeyText.ORDER))
        .toList();
  }

  /** The keys of the first of those, in that order. */
  static List<String> shown(List<Candidate> ranked) {
    List<String> shown = new ArrayList<>();
    long dies = 0;
    for (Candidate wafer : ranked) {
      dies += wafer.dies;
      if (shown.size() < FEWEST || (shown.size() < MOST && dies <= DIES)) {
        shown.add(wafer.key);
      }
    }
    return shown;
  }

  /** What {@code gallery.mustache} gets of a wafer. A tag is empty where it does not apply. */
  static Map<String, Object> caption(
      int index, String key, boolean heldOut, String apart, String pattern) {
    String name = KeyText.shown(key);
    return Map.of(
        "index", index, "name", name, "holdout", heldOut, "apart", apart, "pattern", pattern);
  }
}
