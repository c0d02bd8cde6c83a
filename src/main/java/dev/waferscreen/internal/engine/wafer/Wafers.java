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
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;

/**
 * A table's dies, wafer by wafer. Where a wafer's rows lie together, as they mostly do, only what
 * is made of it is shuffled. A table without wafers goes by its lots, or else is one group.
 *
 * @param group each die's wafer, and in one that had to be cut, its part
 * @param sizes the dies of each group that is wanted
 */
public record Wafers(DieTable dies, Column group, Map<String, Long> sizes) {
  /** What is made of a wafer, on the executors. */
  public interface Work<R> extends Function<WholeWafer, R>, Serializable {}

  /** So many tests tell the dies of a group apart, where it is cut. */
  private static final int TELLING = 16;

  /**
   * Counts the wafers that have a {@code wanted} die. One that is too large to hold is cut into
   * random parts, or refused if it must stay {@code whole}.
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
    UDF2<String, Long, String> part =
        (key, hash) ->
            key
                + KeyText.SEPARATOR
                + Math.floorMod(hash, 1 + shared.get().getOrDefault(key, 0L) / most);
    List<String> telling =
        IntStream.range(0, TELLING)
            .mapToObj(i -> tests.get(i * tests.size() / TELLING))
            .distinct()
            .toList();
    Column group =
        udf(part, DataTypes.StringType).apply(wafer, xxhash64(dies.tests().values(telling)));
    return new Wafers(dies, group, sizes(dies, group, wanted, SizeLimits.BATCHES));
  }

  /**
   * The dies of each group that has a {@code wanted} one; of one more than {@code most} at most.
   */
  public static Map<String, Long> sizes(DieTable dies, Column group, Column wanted, long most) {
    return GroupSizes.of(
        PassInput.of(dies.table().select(group, coalesce(wanted, lit(false))).javaRDD()), most);
  }

  /**
   * What some work makes of each wafer that has a die in one of some parts. Its dies' keys are
   * their batches.
   */
  public static <R> PassInput<R> each(DieTable split, Set<Subset> parts, Work<R> work) {
    DriverDies held = split.held();
    if (held == null || !held.has(split.tests().names())) {
      return PassInput.of(
          of(split, DieTable.isIn(parts), false).map(lit(0L), col(DieTable.BATCH), work));
    }
    return PassInput.of(
        held.wafers().stream()
            .filter(wafer -> wafer.dies(die -> parts.contains(wafer.subset(die))).length > 0)
            .map(work)
            .toList());
  }

  /** What some work makes of each wafer, whose dies have these numbers and keys, and all tests. */
  public <R> JavaRDD<R> map(Column number, Column key, Work<R> work) {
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
    return sizes.values().stream().mapToLong(Long::longValue).sum();
  }
}
