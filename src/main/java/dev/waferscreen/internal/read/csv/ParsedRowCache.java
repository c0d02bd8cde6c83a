package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.kernel.LazyIterators;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * Keeps parsed rows on their executors' disks, with their numbers unboxed, so that later passes
 * need not parse the text again.
 */
final class ParsedRowCache {
  /** How many cells are serialized together. */
  private static final int CHUNK = 1 << 16;

  /** A row's doubles, in which NaN stands for no value, and its other cells. */
  private record Packed(double[] reals, Object[] others) implements Serializable {}

  private final SparkSession spark;
  private final StructField[] fields;

  /** For each column its index in {@code reals}, or else {@code ~index} in {@code others}. */
  private final int[] slots;

  private final JavaRDD<Packed> rows;

  ParsedRowCache(SparkSession spark, JavaRDD<Object[]> parsed, StructType schema) {
    this.spark = spark;
    fields = schema.fields();
    // The closure below must capture a local, since this object is not serializable.
    int[] slotOf = new int[fields.length];
    int[] sizes = new int[2];
    for (int i = 0; i < slotOf.length; i++) {
      slotOf[i] = fields[i].dataType() instanceof DoubleType ? sizes[0]++ : ~sizes[1]++;
    }
    slots = slotOf;
    rows =
        parsed
            .mapPartitions(
                partition ->
                    LazyIterators.lazily(
                        partition,
                        next -> List.of(new JavaSerialized<>(chunk(next, slotOf, sizes)))))
            .persist(StorageLevel.DISK_ONLY())
            .flatMap(chunk -> chunk.get().iterator());
  }

  private static List<Packed> chunk(Iterator<Object[]> rows, int[] slots, int[] sizes) {
    List<Packed> chunk = new ArrayList<>();
    while (rows.hasNext() && chunk.size() * slots.length < CHUNK) {
      Object[] cells = rows.next();
      Packed row = new Packed(new double[sizes[0]], new Object[sizes[1]]);
      for (int i = 0; i < cells.length; i++) {
        if (slots[i] < 0) {
          row.others[~slots[i]] = cells[i];
        } else {
          row.reals[slots[i]] = cells[i] == null ? Double.NaN : (Double) cells[i];
        }
      }
      chunk.add(row);
    }
    return chunk;
  }

  /** The rows, with the wanted columns only. */
  Dataset<Row> table(Predicate<String> wanted) {
    int[] columns =
        IntStream.range(0, fields.length).filter(i -> wanted.test(fields[i].name())).toArray();
    int[] from = IntStream.of(columns).map(i -> slots[i]).toArray();
    StructType schema =
        DataTypes.createStructType(IntStream.of(columns).mapToObj(i -> fields[i]).toList());
    return WideDataFrames.of(spark, rows.map(row -> cells(row, from)), schema);
  }

  private static Object[] cells(Packed row, int[] from) {
    Object[] cells = new Object[from.length];
    for (int i = 0; i < from.length; i++) {
      if (from[i] < 0) {
        cells[i] = row.others[~from[i]];
      } else if (!Double.isNaN(row.reals[from[i]])) {
        cells[i] = row.reals[from[i]];
      }
    }
    return cells;
  }
}
