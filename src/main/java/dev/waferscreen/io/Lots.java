package dev.waferscreen.io;

import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.LotFrames;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads Parquet, CSV and STDF as the commands do: a row per die, and a column per test. */
public final class Lots {
  private Lots() {}

  /**
   * Reads files, folders, globs, or tables of the catalog as {@code table:db.lots}. Retests and
   * test steps become one row a die, which takes a pass over the keys. Key columns get the names
   * {@code lot}, {@code wafer}, {@code x} and {@code y}, and a test's units and limits are in its
   * column's metadata. Parsed CSV and STDF wait on the executors' disks, and {@code import} makes
   * them faster still to read.
   *
   * @throws IllegalArgumentException with the file and the cause, for input that cannot be read
   */
  public static Dataset<Row> read(SparkSession spark, String... paths) {
    return read(spark, Map.of(), paths);
  }

  /**
   * The same with the commands' reading options, such as {@code retest} or {@code pivot}, named
   * without the dashes in front.
   */
  public static Dataset<Row> read(
      SparkSession spark, Map<String, String> options, String... paths) {
    return LotFrames.read(spark, options, List.of(paths), new Warnings());
  }

  /**
   * The columns that the commands take as tests: the numeric ones but for the label, keys, bins,
   * site, test time and the like.
   */
  public static String[] tests(Dataset<Row> table) {
    return LotFrames.tests(table.schema()).toArray(String[]::new);
  }
}
