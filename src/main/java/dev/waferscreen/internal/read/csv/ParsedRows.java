package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.scan.WideFrames;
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

/** Rows that are parsed once, and then wait on their executor's disk with their numbers unboxed. */
final class ParsedRows {
  /** Cells that travel together. */
  private static final int CHUNK = 1 << 16;

  /** A row's doubles, in which NaN stands for no value, and its other cells. */
  private record Packed(double[] reals, Object[] others) implements Serializable {}

  private final SparkSession spark;
  private final StructField[] fields;

  /**
   * For each column, its place among the reals, or else the complement of that among the others.
   */
  private final int[] places;

  private final JavaRDD<Packed> rows;

  ParsedRows(SparkSession spark, JavaRDD<Object[]> parsed, StructType schema) {
    this.spark = spark;
    fields = schema.fields();
    int[] at = new int[fields.length];
    int[] sizes = new int[2];
    for (int i = 0; i < at.length; i++) {
      at[i] = fields[i].dataType() instanceof DoubleType ? sizes[0]++ : ~sizes[1]++;
    }
    places = at;
    rows =
        parsed
            .mapPartitions(
                all ->
                    LazyIterators.lazily(
                        all, some -> List.of(new JavaSerialized<>(chunk(some, at, sizes)))))
            .persist(StorageLevel.DISK_ONLY())
            .flatMap(chunk -> chunk.get().iterator());
  }

  private static List<Packed> chunk(Iterator<Object[]> rows, int[] places, int[] sizes) {
    List<Packed> chunk = new ArrayList<>();
    while (rows.hasNext() && chunk.size() * places.length < CHUNK) {
      Object[] cells = rows.next();
      Packed row = new Packed(new double[sizes[0]], new Object[sizes[1]]);
      for (int i = 0; i < cells.length; i++) {
        if (places[i] < 0) {
          row.others[~places[i]] = cells[i];
        } else {
          row.reals[places[i]] = cells[i] == null ? Double.NaN : (Double) cells[i];
        }
      }
      chunk.add(row);
    }
    return chunk;
  }

  /** The rows with some of their columns. */
  Dataset<Row> table(Predicate<String> wanted) {
    int[] columns =
        IntStream.range(0, fields.length).filter(i -> wanted.test(fields[i].name())).toArray();
    int[] from = IntStream.of(columns).map(i -> places[i]).toArray();
    StructType schema =
        DataTypes.createStructType(IntStream.of(columns).mapToObj(i -> fields[i]).toList());
    return WideFrames.of(spark, rows.map(row -> cells(row, from)), schema);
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
