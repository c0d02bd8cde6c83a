package dev.waferscreen.internal.read.catalog;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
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
 * A table as it was when reading began, so that every pass sees the same rows while others write to
 * it.
 *
 * @param name in SQL, with its catalog
 * @param pinned false where the table has no versions to read, so that the rows must still be
 *     copied
 * @param commit from a file's path and its time in milliseconds, a number that rises with the
 *     commit that wrote it
 */
record Snapshot(
    String name, Dataset<Row> rows, boolean pinned, ToLongBiFunction<String, Long> commit) {
  /** Only the name that Spark resolves goes into SQL, and never the user's own text. */
  static Snapshot of(SparkSession spark, String given) throws AnalysisException {
    Dataset<Row> latest = spark.table(given);
    Table found = spark.catalog().getTable(given);
    List<String> levels = new ArrayList<>(Stream.ofNullable(found.catalog()).toList());
    Stream.ofNullable(found.namespace()).flatMap(Stream::of).forEach(levels::add);
    levels.add(found.name());
    levels.replaceAll(level -> level.matches("[a-zA-Z_]\\w*") ? level : Names.quoted(level));
    String name = String.join(".", levels);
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
    long version = commits.stream().mapToLong(row -> row.getLong(0)).max().orElseThrow();
    long[] times = commits.stream().mapToLong(row -> row.getLong(1)).sorted().toArray();
    return new Snapshot(
        name,
        asOf(spark, name, version),
        true,
        (file, time) -> {
          int index = Arrays.binarySearch(times, time);
          return index < 0 ? -index - 1 : index;
        });
  }

  /**
   * Iceberg makes no snapshot when a column changes, so a table whose snapshot has older columns is
   * not pinned. Gives nothing for a name that stands for a branch or a tag.
   */
  private static Optional<Snapshot> ofIceberg(
      SparkSession spark, String name, Dataset<Row> latest) {
    try {
      long id =
          Long.parseLong(property(spark, "SHOW TBLPROPERTIES " + name, "current-snapshot-id"));
      Dataset<Row> rows = asOf(spark, name, id);
      Map<String, Long> commits =
          asOf(spark, name + ".entries", id)
              .where("status < 2") // Not deleted
              .select(col("data_file.file_path"), col("sequence_number"))
              .collectAsList()
              .stream()
              .collect(Collectors.toMap(row -> row.getString(0), row -> row.getLong(1), Math::min));
      boolean current = columns(rows).equals(columns(latest));
      // A file that is unknown came after the snapshot, while the copy was made.
      ToLongBiFunction<String, Long> commit =
          (file, time) -> commits.getOrDefault(file, Long.MAX_VALUE);
      return Optional.of(new Snapshot(name, current ? rows : latest, current, commit));
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      LoggerFactory.getLogger(Snapshot.class).info("Copying {}, for want of a snapshot.", name, e);
      return Optional.empty();
    }
  }

  private static List<?> columns(Dataset<Row> table) {
    return Stream.of(table.schema().fields())
        .map(field -> Map.entry(field.name(), field.dataType()))
        .toList();
  }
}
