package dev.waferscreen.internal.engine.wafer;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.kernel.PassData.Mapper;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.numeric.Counters;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;

/**
 * A table's dies with the size of each wafer, ready for a function that needs a whole wafer at
 * once. A table without wafers goes by its lots, or else is one group.
 *
 * @param group the key of each die's wafer, with the number of its piece if wafers had to be cut
 * @param sizes the dies of each group that is wanted
 */
public record Wafers(DieTable dies, Column group, Map<String, Long> sizes) {
  /** Where a wafer is cut, a hash of this many tests says which piece a die goes to. */
  private static final int HASHED_TESTS = 16;

  /**
   * Counts the dies of the wafers that have a {@code wanted} die. A wafer that is too large for a
   * task is cut into random pieces, or refused if it must stay {@code whole}.
   */
  public static Wafers of(DieTable dies, Column wanted, boolean whole) {
    Column wafer = dies.keys().wafer();
    Map<String, Long> sizes = sizes(dies, wafer, wanted, SizeLimits.BATCHES);
    SizeLimits.require(
        sizes.size(), SizeLimits.BATCHES, "or more wafers", "Take fewer lots at once.");
    List<String> tests = dies.tests().names();
    long largest =
        sizes.values().stream().mapToLong(Long::longValue).max().orElse(0)
            * Math.max(1, tests.size());
    if (largest <= SizeLimits.WAFER_VALUES) {
      return new Wafers(dies, wafer, sizes);
    }
    if (whole) {
      SizeLimits.require(
          largest,
          SizeLimits.WAFER_VALUES,
          "values on one wafer (dies times tests)",
          Wording.of(
              "Offer fewer tests with %s, or name the wafers with %s.",
              Setting.FEATURES, Setting.WAFER_COLUMN));
    }
    PassInput.Shared<Map<String, Long>> shared = BroadcastValue.of(dies.table(), sizes);
    long most = SizeLimits.WAFER_VALUES / 2 / tests.size();
    UDF2<String, Long, String> piece =
        (key, hash) ->
            key
                + KeyText.SEPARATOR
                + Math.floorMod(hash, 1 + shared.get().getOrDefault(key, 0L) / most);
    List<String> hashed = dies.tests().evenlySpaced(HASHED_TESTS);
    Column group =
        udf(piece, DataTypes.StringType).apply(wafer, xxhash64(dies.tests().values(hashed)));
    return new Wafers(dies, group, sizes(dies, group, wanted, SizeLimits.BATCHES));
  }

  /** The size of each group with a {@code wanted} die, counted up to {@code most + 1} groups. */
  public static Map<String, Long> sizes(DieTable dies, Column group, Column wanted, long most) {
    return GroupSizes.of(
        PassInput.of(dies.table().select(group, coalesce(wanted, lit(false))).javaRDD()), most);
  }

  /**
   * The result of {@code work} for each wafer that has a die in one of the subsets. The dies' keys
   * are their batches.
   */
  public static <R> PassInput<R> each(
      DieTable split, Set<Subset> subsets, Mapper<WholeWafer, R> work) {
    DriverDies onDriver = split.onDriver();
    if (onDriver == null || !onDriver.has(split.tests().names())) {
      return PassInput.of(
          of(split, DieTable.isIn(subsets), false).map(lit(0L), col(DieTable.BATCH), work));
    }
    return PassInput.of(
        WaferAssembly.gather(onDriver)
            .filter(wafer -> wafer.dies(die -> subsets.contains(wafer.subset(die))).length > 0)
            .map(work)
            .toList());
  }

  /** The result of {@code work} for each wafer, whose dies have this number and key. */
  public <R> JavaRDD<R> map(Column number, Column key, Mapper<WholeWafer, R> work) {
    List<String> tests = dies.tests().names();
    PassInput.Shared<Map<String, Long>> wanted = BroadcastValue.of(dies.table(), sizes);
    return WaferAssembly.gather(
        Blocks.located(dies, tests, number, key, group),
        tests.size(),
        () -> wafer -> wanted.get().getOrDefault(wafer, 0L),
        BroadcastValue.of(dies.table(), work),
        count());
  }

  /** The dies of all wanted groups. */
  public long count() {
    return Counters.sum(sizes);
  }
}
