package dev.waferscreen.testing;

import dev.waferscreen.io.Lots;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.assertj.core.groups.Tuple;

/** One small Spark for all tests of a JVM, on loopback. */
public final class TestSpark {
  private TestSpark() {}

  public static SparkSession session() {
    return builder().getOrCreate();
  }

  /** For a test that needs further settings from the start. */
  public static SparkSession.Builder builder() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.buffer.pageSize", "1m")
        .config("spark.sql.codegen.cache.maxEntries", 2000)
        .config("spark.sql.warehouse.dir", Path.of("target/warehouse").toUri().toString());
  }

  /** The sample lot: 15 simulated wafers of 600 dies, with 48 tests. */
  public static Dataset<Row> sampleLot() {
    return session().read().parquet("data-samples/lot");
  }

  /** Five wafers of it with 16 tests, which is enough to learn from. */
  public static Dataset<Row> smallLot() {
    Dataset<Row> lot = sampleLot();
    return lot.where("wafer <= 5").drop(Arrays.copyOfRange(Lots.tests(lot), 16, 48));
  }

  public static Dataset<Row> table(String schema, Row... rows) {
    return session().createDataFrame(List.of(rows), StructType.fromDDL(schema));
  }

  /** Each row of some columns as one text, sorted, to compare a table with another. */
  public static List<String> sorted(Dataset<Row> table, String... columns) {
    return rows(table, columns).map(row -> row.mkString(",")).sorted().toList();
  }

  /** Each row of some columns, in no order, to compare a table with expected cells. */
  public static List<Tuple> tuples(Dataset<Row> table, String... columns) {
    return rows(table, columns)
        .map(row -> new Tuple(IntStream.range(0, row.size()).mapToObj(row::get).toArray()))
        .toList();
  }

  private static Stream<Row> rows(Dataset<Row> table, String... columns) {
    return (columns.length == 0 ? table : table.selectExpr(columns)).collectAsList().stream();
  }
}
