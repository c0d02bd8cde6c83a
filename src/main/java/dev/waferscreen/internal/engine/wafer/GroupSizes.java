package dev.waferscreen.internal.engine.wafer;

import dev.waferscreen.internal.kernel.PassData;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/** Counts the dies of each wafer or lot. A row has a die's group, and whether it is wanted. */
final class GroupSizes {
  private GroupSizes() {}

  /**
   * The size of each group that has a wanted die. To bound the memory, counting stops at {@code
   * most + 1} groups, and the caller must then refuse.
   */
  static Map<String, Long> of(PassData<Row> rows, long most) {
    // By key, all rows and the wanted ones.
    Map<String, long[]> counts =
        rows.collect(
            HashMap::new,
            (sums, row) -> add(sums, most, row.getString(0), 1, row.getBoolean(1) ? 1 : 0),
            (sums, more) -> more.forEach((key, count) -> add(sums, most, key, count[0], count[1])));
    return counts.entrySet().stream()
        .filter(group -> group.getValue()[1] > 0 || counts.size() > most)
        .collect(Collectors.toMap(Map.Entry::getKey, group -> group.getValue()[0]));
  }

  private static void add(
      Map<String, long[]> counts, long most, String key, long rows, long wanted) {
    if (counts.size() <= most) {
      long[] count = counts.computeIfAbsent(key, unused -> new long[2]);
      count[0] += rows;
      count[1] += wanted;
    }
  }
}
