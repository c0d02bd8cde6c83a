package dev.waferscreen.internal.engine.wafer;

import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.PassData.Mapper;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Gathers the dies of each wafer, and applies a function to the whole wafer. {@link Wafers} and
 * {@link PlacedDies} are the ways in.
 *
 * <p>A wafer's rows mostly lie together in one partition. Its size is known, so that task can tell
 * when it has them all, apply the function, and shuffle only the result. The pieces of any other
 * wafer are shuffled, and the function is applied afterwards. An instance is the state of one task.
 */
final class WaferAssembly<R> {
  /** The size of a wafer that was not counted. Its pieces are always shuffled. */
  static final long UNCOUNTED = -1;

  /** A task keeps at most this many incomplete wafers, and shuffles the pieces of older ones. */
  private static final int MAX_OPEN = 2;

  /** After the shuffle, a task takes about this many dies at most. */
  private static final int TASK_DIES = 500_000;

  /** What is shuffled: either the result for a whole wafer, or a piece of the wafer. */
  private record Parcel<R>(@Nullable R result, @Nullable StoredBlock piece)
      implements Serializable {}

  private final int tests;
  private final ToLongFunction<String> sizes;
  private final Function<WholeWafer, R> work;
  private final Map<String, List<StoredBlock>> open = new LinkedHashMap<>();
  private final List<Tuple2<String, JavaSerialized<Parcel<R>>>> ready = new ArrayList<>();

  private WaferAssembly(int tests, ToLongFunction<String> sizes, Function<WholeWafer, R> work) {
    this.tests = tests;
    this.sizes = sizes;
    this.work = work;
  }

  /**
   * The result of {@code work} for each wafer.
   *
   * @param sizes the dies of each wafer: 0 for one that is not wanted, or {@link #UNCOUNTED}
   * @param dies about how many dies the wanted wafers have
   */
  static <R> JavaRDD<R> gather(
      JavaRDD<LocatedBlock> blocks,
      int tests,
      PassInput.Shared<ToLongFunction<String>> sizes,
      PassInput.Shared<Mapper<WholeWafer, R>> work,
      long dies) {
    return blocks
        .mapPartitionsToPair(
            partition ->
                LazyIterators.lazily(
                    partition, new WaferAssembly<>(tests, sizes.get(), work.get())::take))
        .groupByKey(tasks(blocks.getNumPartitions(), dies))
        .map(wafer -> finish(wafer._2(), work.get()));
  }

  /** The wafers of dies that are on the driver already, and so need no shuffle. */
  static Stream<WholeWafer> gather(DriverDies dies) {
    return dies.blocks().stream()
        .flatMap(block -> StoredBlock.byWafer(block, dies.tests().size(), wafer -> true).stream())
        .collect(Collectors.groupingBy(piece -> piece.wafer(0)))
        .values()
        .stream()
        .map(WholeWafer::new);
  }

  /**
   * The number of tasks after the shuffle. It goes by the dies, because Spark splits files by their
   * bytes, and a few megabytes of bin maps can hold more dies than a task has memory for.
   */
  static int tasks(int readingTasks, long dies) {
    return Math.max(readingTasks, Math.toIntExact(1 + dies / TASK_DIES));
  }

  /** Takes the next block, and gives what is ready for the shuffle. */
  private List<Tuple2<String, JavaSerialized<Parcel<R>>>> take(Iterator<LocatedBlock> blocks) {
    for (StoredBlock piece :
        StoredBlock.byWafer(blocks.next(), tests, wafer -> sizes.applyAsLong(wafer) != 0)) {
      String wafer = piece.wafer(0);
      List<StoredBlock> pieces = open.computeIfAbsent(wafer, unused -> new ArrayList<>());
      pieces.add(piece);
      long size = sizes.applyAsLong(wafer);
      if (size == UNCOUNTED) {
        sendPieces(wafer);
      } else if (pieces.stream().mapToLong(StoredBlock::size).sum() == size) {
        open.remove(wafer);
        send(wafer, new Parcel<>(work.apply(new WholeWafer(pieces)), null));
      }
    }
    while (open.size() > (blocks.hasNext() ? MAX_OPEN : 0)) {
      sendPieces(open.keySet().iterator().next());
    }
    List<Tuple2<String, JavaSerialized<Parcel<R>>>> taken = List.copyOf(ready);
    ready.clear();
    return taken;
  }

  private void sendPieces(String wafer) {
    Objects.requireNonNull(open.remove(wafer))
        .forEach(piece -> send(wafer, new Parcel<>(null, piece)));
  }

  private void send(String wafer, Parcel<R> parcel) {
    ready.add(new Tuple2<>(wafer, new JavaSerialized<>(parcel)));
  }

  private static <R> R finish(
      Iterable<JavaSerialized<Parcel<R>>> parcels, Mapper<WholeWafer, R> work) {
    List<StoredBlock> pieces = new ArrayList<>();
    for (JavaSerialized<Parcel<R>> parcel : parcels) {
      R result = parcel.get().result();
      if (result != null) {
        return result;
      }
      pieces.add(Objects.requireNonNull(parcel.get().piece()));
    }
    return work.apply(new WholeWafer(pieces));
  }
}
