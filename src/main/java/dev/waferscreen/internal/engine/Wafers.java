package dev.waferscreen.internal.engine;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.domain.SizeLimits;
import dev.waferscreen.internal.domain.SplitRole;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple2;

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

  /** After a shuffle, a task takes about this many dies at most. */
  private static final int TASK_DIES = 500_000;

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
          "Offer fewer tests with --features, or name the wafers with --wafer-column.");
    }
    Items.Shared<Map<String, Long>> shared = SharedValue.of(dies.table(), sizes);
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
        Items.of(dies.table().select(group, coalesce(wanted, lit(false))).javaRDD()), most);
  }

  /** The lot and wafer of a group. */
  public static String wafer(String group) {
    return KeyText.of(KeyText.values(group).subList(0, 2));
  }

  /**
   * What some work makes of each wafer that has a die in one of some parts. Its dies' keys are
   * their batches.
   */
  public static <R> Items<R> each(DieTable split, Set<SplitRole> parts, Work<R> work) {
    HeldDies held = split.held();
    if (held == null || !held.has(split.tests().names())) {
      return Items.of(
          of(split, DieTable.isIn(parts), false).map(lit(0L), col(DieTable.BATCH), work));
    }
    return Items.of(
        held.wafers().stream()
            .filter(wafer -> wafer.dies(die -> parts.contains(wafer.part(die))).length > 0)
            .map(work)
            .toList());
  }

  /** What some work makes of each wafer, whose dies have these numbers and keys, and all tests. */
  public <R> JavaRDD<R> map(Column number, Column key, Work<R> work) {
    List<String> tests = dies.tests().names();
    int width = tests.size();

    Items.Shared<Map<String, Long>> wanted = SharedValue.of(dies.table(), sizes);
    Items.Shared<Work<R>> shared = SharedValue.of(dies.table(), work);
    JavaRDD<LocatedBlock> blocks = Blocks.located(dies, tests, number, key, group);
    return blocks
        .mapPartitionsToPair(
            some -> assemble(some, new WaferAssembly<>(width, wanted.get(), shared.get())))
        .groupByKey(tasks(blocks.getNumPartitions()))
        .map(wafer -> finish(wafer._2(), shared.get()));
  }

  /**
   * The number of tasks after a shuffle of these wafers, which is at least the number that read
   * them. It goes by the dies, because Spark splits files by their bytes, and a few megabytes of
   * bin maps can hold more dies than a task has memory for.
   */
  public int tasks(int readingTasks) {
    long all = sizes.values().stream().mapToLong(Long::longValue).sum();
    return Math.max(readingTasks, Math.toIntExact(1 + all / TASK_DIES));
  }

  private static <R> Iterator<Tuple2<String, JavaSerialized<WaferAssembly.Parcel<R>>>> assemble(
      Iterator<LocatedBlock> blocks, WaferAssembly<R> assembly) {
    return LazyIterators.lazily(
        blocks,
        some -> {
          List<Map.Entry<String, WaferAssembly.Parcel<R>>> ready =
              new ArrayList<>(assembly.add(some.next()));
          if (!some.hasNext()) {
            ready.addAll(assembly.handOn(0));
          }
          return ready.stream()
              .map(one -> new Tuple2<>(one.getKey(), new JavaSerialized<>(one.getValue())))
              .toList();
        });
  }

  private static <R> R finish(
      Iterable<JavaSerialized<WaferAssembly.Parcel<R>>> parcels, Work<R> work) {
    List<StoredBlock> pieces = new ArrayList<>();
    for (JavaSerialized<WaferAssembly.Parcel<R>> parcel : parcels) {
      R result = parcel.get().result();
      if (result != null) {
        return result;
      }
      pieces.add(Objects.requireNonNull(parcel.get().piece()));
    }
    return work.apply(new WholeWafer(pieces));
  }
}
