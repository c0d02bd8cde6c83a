package dev.waferscreen.internal.engine.wafer;

import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.kernel.PassData.Mapper;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.SizeLimits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * Groups the wafers of each lot, so that one task can fit their distributions and screen them. A
 * large lot is cut into even groups of consecutive wafers. No group depends on another lot.
 *
 * @param groups the dies, gathered by group in place of by wafer
 * @param groupOf each wafer's group, whose key is that of its first wafer
 */
public record WaferGroups(Wafers groups, Map<String, String> groupOf) {
  /**
   * The dies that a group aims at. A usual lot has fewer, and more would not improve the estimate
   * of a test's distribution.
   */
  private static final long DIES = 30_000;

  public static WaferGroups of(Wafers wafers) {
    long most = SizeLimits.WAFER_VALUES / Math.max(1, wafers.dies().tests().names().size());
    Map<String, String> groupOf = groups(wafers.sizes(), most);
    Map<String, Long> sizes = new HashMap<>();
    wafers.sizes().forEach((wafer, dies) -> sizes.merge(groupOf.get(wafer), dies, Long::sum));
    PassInput.Shared<Map<String, String>> shared =
        BroadcastValue.of(wafers.dies().table(), groupOf);
    UDF1<String, String> group = wafer -> shared.get().getOrDefault(wafer, wafer);
    return new WaferGroups(
        new Wafers(wafers.dies(), udf(group, DataTypes.StringType).apply(wafers.group()), sizes),
        groupOf);
  }

  /** Each wafer's group, given the wafers' sizes and the most dies that a task can hold. */
  static Map<String, String> groups(Map<String, Long> sizes, long most) {
    Map<String, String> groupOf = new HashMap<>();
    Map<String, List<String>> lots =
        sizes.keySet().stream()
            .sorted(KeyText.ORDER)
            .collect(Collectors.groupingBy(wafer -> WaferKey.of(wafer).lot()));
    for (List<String> lot : lots.values()) {
      long remaining = lot.stream().mapToLong(sizes::get).sum();
      double evenSize = remaining / Math.ceil((double) remaining / Math.min(DIES, most));
      String group = lot.get(0);
      long inGroup = 0;
      for (String wafer : lot) {
        long dies = sizes.getOrDefault(wafer, 0L);
        if (inGroup + dies > most || (inGroup >= evenSize && remaining >= evenSize / 2)) {
          group = wafer;
          inGroup = 0;
        }
        groupOf.put(wafer, group);
        inGroup += dies;
        remaining -= dies;
      }
    }
    return groupOf;
  }

  /** The result of {@code work} for each group. A die's key there is its lot, wafer and site. */
  public <R> JavaRDD<R> map(Column number, Mapper<WholeWafer, R> work) {
    DieTable dies = groups.dies();
    return groups.map(
        number, concat_ws(KeyText.SEPARATOR, dies.keys().wafer(), dies.unfiltered().site()), work);
  }

  /** Only some of the groups, with some of the tests. */
  public WaferGroups only(Set<String> wanted, TestColumns tests) {
    Map<String, Long> sizes = new HashMap<>(groups.sizes());
    sizes.keySet().retainAll(wanted);
    return new WaferGroups(
        new Wafers(groups.dies().inLotsOf(wanted).withTests(tests), groups.group(), sizes),
        groupOf);
  }
}
