package dev.waferscreen.internal.read.catalog;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalog.Table;
import org.slf4j.LoggerFactory;

/**
 * A table as it was when reading began.
 *
 * @param name in SQL, with its catalog
 * @param pinned false where Spark has no snapshot of it, so that the rows must still be copied
 * @param commit from a file's path and its time in milliseconds, a number that rises with the
 *     commit that wrote it
 */
record Snapshot(
    String name, Dataset<Row> rows, boolean pinned, ToLongBiFunction<String, Long> commit) {

  /** Spark parses the name as an identifier, and only what it finds goes into SQL. */
  static Snapshot of(SparkSession spark, String given) throws AnalysisException {
    Dataset<Row> latest = spark.table(given);
    Table found = spark.catalog().getTable(given);
    String name =
        Stream.of(
                Stream.ofNullable(found.catalog()),
                Stream.ofNullable(found.namespace()).flatMap(Stream::of),
                Stream.of(found.name()))
            .flatMap(parts -> parts)
            .map(part -> part.matches("[a-zA-Z_]\\w*") ? part : Names.quoted(part))
            .collect(Collectors.joining("."));
    return switch (Names.lower(property(spark, "DESCRIBE TABLE EXTENDED " + name, "Provider"))) {
      case "delta" -> ofDelta(spark, name);
      case "iceberg" -> ofIceberg(spark, name, latest).orElse(unpinned(name, latest));
      default -> unpinned(name, latest);
    };
  }

  private static Snapshot unpinned(String name, Dataset<Row> latest) {
    return new Snapshot(name, latest, false, (file, time) -> time);
  }

  /** In SQL, because Iceberg on Spark 3.5 silently ignores the reader's option versionAsOf. */
  private static Dataset<Row> asOf(SparkSession spark, String name, long version) {
    return spark.sql("SELECT * FROM " + name + " VERSION AS OF " + version);
  }

  /** The last value of a key, since a description lists the columns first. */
  private static String property(SparkSession spark, String query, String key) {
    return spark.sql(query).collectAsList().stream()
        .filter(row -> key.equals(row.getString(0)))
        .map(row -> String.valueOf(row.getString(1)))
        .reduce("", (earlier, later) -> later);
  }

  /** A file belongs to the first commit that is not older than it. */
  static Snapshot ofDelta(SparkSession spark, String name) {
    List<Row> commits =
        spark
            .sql("DESCRIBE HISTORY " + name)
            .selectExpr("version", "unix_millis(timestamp)")
            .collectAsList();
    long version = commits.stream().mapToLong(one -> one.getLong(0)).max().orElseThrow();
    long[] times = commits.stream().mapToLong(one -> one.getLong(1)).sorted().toArray();
    return new Snapshot(
        name,
        asOf(spark, name, version),
        true,
        (file, time) -> {
          int place = Arrays.binarySearch(times, time);
          return place < 0 ? -place - 1 : place;
        });
  }

  /**
   * Changing a column makes no snapshot, so such a table is copied. Empty for a name that stands
   * for a branch or a tag.
   */
  private static Optional<Snapshot> ofIceberg(
      SparkSession spark, String name, Dataset<Row> latest) {
    try {
      long id =
          Long.parseLong(property(spark, "SHOW TBLPROPERTIES " + name, "current-snapshot-id"));
      Dataset<Row> rows = asOf(spark, name, id);
      Map<String, Long> commits =
          asOf(spark, name + ".entries", id)
              .where("status < 2")
              .select(col("data_file.file_path"), col("sequence_number"))
              .collectAsList()
              .stream()
              .collect(Collectors.toMap(one -> one.getString(0), one -> one.getLong(1), Math::min));
      boolean current = columns(rows).equals(columns(latest));
      // A file that is unknown came after the snapshot, while the copy was made.
      return Optional.of(
          new Snapshot(
              name,
              current ? rows : latest,
              current,
              (file, time) -> commits.getOrDefault(file, Long.MAX_VALUE)));
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      LoggerFactory.getLogger(Snapshot.class).info("Copying {}, for want of a snapshot.", name, e);
      return Optional.empty();
    }
  }

  private static List<String> columns(Dataset<Row> table) {
    return Stream.of(table.schema().fields()).map(one -> one.name() + one.dataType()).toList();
  }
}
