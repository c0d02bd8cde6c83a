package dev.waferscreen.internal.outlier.fit;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A wafer's passing dies, by the site that tested them.
 *
 * @param passingAt for the sites that have enough of them; none unless there are several
 */
public record Sites(int[] passing, Map<Integer, int[]> passingAt) {
  /** Takes the number of each die's site. */
  public static Sites of(int[] passing, IntUnaryOperator siteOf) {
    Map<Integer, IntStream.Builder> all = new HashMap<>();
    for (int die : passing) {
      all.computeIfAbsent(siteOf.applyAsInt(die), unused -> IntStream.builder()).add(die);
    }
    Map<Integer, int[]> large = new HashMap<>();
    all.forEach((site, dies) -> large.put(site, dies.build().toArray()));
    large.values().removeIf(dies -> dies.length < Offsets.FEWEST);
    return new Sites(passing, large.size() > 1 ? large : Map.of());
  }
}
