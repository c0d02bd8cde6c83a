package dev.waferscreen.io;

import dev.waferscreen.io.file.Sources;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.io.table.TestFilter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.slf4j.LoggerFactory;

/** Reads Parquet, CSV and STDF as the commands do: a row per die, and a column per test. */
public final class Lots {
  private Lots() {}

  /**
   * Reads files, folders or globs. Key columns get the names {@code lot}, {@code wafer}, {@code x}
   * and {@code y}, and a test's units and limits are in its column's metadata. CSV is parsed anew
   * at every action, so cache the result or {@code import} the files.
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
    Consumer<String> log = LoggerFactory.getLogger(Lots.class)::warn;
    try {
      ReadOptions parsed = ReadOptions.parse(options);
      Lot lot =
          Readers.read(
              spark,
              Sources.list(List.of(paths), spark.sparkContext().hadoopConfiguration(), log),
              parsed,
              log);
      return Readers.withoutUnwanted(lot, parsed).table().drop(Lot.FILE, Lot.ROW);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The columns that the commands take as tests: the numeric ones but for the label, keys, bins,
   * site, test time and the like.
   */
  public static String[] tests(Dataset<Row> table) {
    Collection<String> described = Role.find(List.of(table.columns()), Map.of()).values();
    return TestFilter.ALL
        .select(
            Stream.of(table.schema().fields())
                .filter(
                    field ->
                        field.dataType() instanceof NumericType
                            && !described.contains(field.name()))
                .map(StructField::name)
                .toList())
        .toArray(String[]::new);
  }
}
