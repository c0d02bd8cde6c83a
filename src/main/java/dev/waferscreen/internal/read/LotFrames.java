package dev.waferscreen.internal.read;

import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadArguments;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/** The DataFrames that the library's users get, from {@code Lots.read} and from the data source. */
public final class LotFrames {
  /** Users know the reader by this name, and may have set a level for it. */
  private static final String LOG = "dev.waferscreen.io.Lots";

  private LotFrames() {}

  /** A row per die, without our working columns. The warnings are logged too. */
  public static Dataset<Row> read(
      SparkSession spark, Map<String, String> options, List<String> inputs, Warnings warnings) {
    ReadOptions parsed = ReadArguments.parse(options);
    try {
      List<InputFile> files = InputFiles.list(inputs, HadoopSettings.of(spark), warnings);
      RawDies dies =
          JobDescription.during(
                  spark, "Reading the lot", () -> LotReader.read(spark, files, parsed, warnings))
              .rows();
      LotReader.requireNamedColumns(parsed, List.of(dies));
      Stream<String> hidden =
          dies.fields().stream().filter(LotFrames::isHidden).map(StructField::name);
      return LotReader.withoutUnwanted(dies, parsed).table().drop(hidden.toArray(String[]::new));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      warnings.list().forEach(warning -> LoggerFactory.getLogger(LOG).warn(warning.text()));
    }
  }

  private static boolean isHidden(StructField field) {
    return field.name().startsWith(RawDies.PREFIX) || field.metadata().equals(Verdicts.DERIVED);
  }

  /** The columns that the commands take as tests. */
  public static List<String> tests(StructType schema) {
    Collection<String> described =
        ColumnNames.find(List.of(schema.fieldNames()), Map.of()).values();
    return ReadOptions.DEFAULT.tests(
        Stream.of(schema.fields())
            .filter(field -> !described.contains(field.name()))
            .filter(field -> field.dataType() instanceof NumericType)
            .toList());
  }
}
