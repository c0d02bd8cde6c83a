package dev.waferscreen.internal.engine.scan;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.kernel.LazyIterators;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;

/**
 * Tells in one job whether a column of hashes holds any value twice. The hashes are shuffled in
 * arrays, which is much faster than a groupBy of rows.
 */
public final class RepeatedHashes {
  /** A task deals this many hashes into buckets at a time. */
  private static final int CHUNK = 1 << 20;

  /**
   * A bucket is sorted in memory, so there must be many even for few partitions. One partition of
   * bin maps can hold tens of millions of dies.
   */
  private static final int FEWEST_BUCKETS = 256;

  private RepeatedHashes() {}

  public static boolean any(Dataset<Row> hashes) {
    JavaRDD<InternalRow> rows = ColumnarScans.rows(hashes);
    int buckets = Math.max(FEWEST_BUCKETS, rows.getNumPartitions());
    return PassInput.of(rows)
        .groupByKey(
            partition -> LazyIterators.lazily(partition, rest -> deal(rest, buckets)), false)
        .map(bucket -> repeats(bucket._2()))
        .list()
        .contains(true);
  }

  private static List<Tuple2<Integer, long[]>> deal(Iterator<InternalRow> rows, int buckets) {
    LongStream.Builder[] dealt =
        Stream.generate(LongStream::builder).limit(buckets).toArray(LongStream.Builder[]::new);
    for (int taken = 0; taken < CHUNK && rows.hasNext(); taken++) {
      long hash = rows.next().getLong(0);
      dealt[Math.floorMod(hash, buckets)].add(hash);
    }
    return IntStream.range(0, buckets)
        .mapToObj(bucket -> new Tuple2<>(bucket, dealt[bucket].build().toArray()))
        .filter(pair -> pair._2().length > 0)
        .toList();
  }

  private static boolean repeats(Iterable<long[]> pieces) {
    long[] sorted =
        StreamSupport.stream(pieces.spliterator(), false)
            .flatMapToLong(LongStream::of)
            .sorted()
            .toArray();
    return IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] == sorted[i - 1]);
  }
}
