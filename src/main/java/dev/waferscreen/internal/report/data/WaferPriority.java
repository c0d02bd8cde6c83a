package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.pattern.WaferPatterns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How much a wafer matters to a page that has no room for all. Those that stand apart come first,
 * then those with the most faults, and then those with the most flags.
 *
 * @param faults a model's escapes and overkill, or for the screens 1 if the wafer has a pattern
 */
public record WaferPriority(String key, long dies, boolean apart, long faults, long flagged) {
  /** A lot's worth of wafers is always drawn. More are, while the page stays light. */
  private static final int FEWEST_DRAWN = 25;

  private static final int MOST_DRAWN = 100;
  private static final long MOST_DIES = 100_000;

  /** The page's table has at most this many wafers. */
  private static final int MOST_LISTED = 500;

  private static final Comparator<WaferPriority> ORDER =
      Comparator.comparing((WaferPriority wafer) -> !wafer.apart)
          .thenComparingLong(wafer -> -wafer.faults)
          .thenComparingLong(wafer -> -wafer.flagged)
          .thenComparing(WaferPriority::key, KeyText.ORDER);

  /** The wafers of a screened lot. */
  public static Stream<WaferPriority> of(
      FlagCounts counts, YieldExcursions holds, WaferPatterns patterns) {
    return counts.wafers().entrySet().stream()
        .map(
            wafer ->
                new WaferPriority(
                    wafer.getKey(),
                    wafer.getValue().dies(),
                    holds.byWafer().containsKey(wafer.getKey()),
                    patterns.on(wafer.getKey()).isMarked() ? 1 : 0,
                    wafer.getValue().flagged()));
  }

  /** The keys of the wafers that get a map, the most important first. */
  public static List<String> drawn(Stream<WaferPriority> wafers) {
    List<String> drawn = new ArrayList<>();
    long dies = 0;
    for (WaferPriority wafer : wafers.sorted(ORDER).limit(MOST_DRAWN).toList()) {
      dies += wafer.dies;
      if (drawn.size() < FEWEST_DRAWN || dies <= MOST_DIES) {
        drawn.add(wafer.key);
      }
    }
    return drawn;
  }

  /** The keys of the wafers that get a row in the page's table. */
  public static Set<String> listed(Stream<WaferPriority> wafers) {
    return Set.copyOf(wafers.sorted(ORDER).limit(MOST_LISTED).map(WaferPriority::key).toList());
  }
}
